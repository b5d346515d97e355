import { effect, fn, handle, pure, run } from "eff-vm";
import { tree } from "../shared.js";

const Yield = effect("Yield", ["yield"]);

const walk = fn(function* (node) {
  if (node === null) return;
  yield* walk(node.left);
  yield* Yield.yield(node.value);
  yield* walk(node.right);
});

const start = (body) =>
  handle(Yield, body, () => pure(null), {
    yield: (h, value) => h.control((resume) => pure({ value, resume })),
  });

const sumAll = fn(function* (body) {
  let sum = 0;
  for (let step = yield* start(body); step !== null; step = yield* step.resume()) sum += step.value;
  return sum;
});

export default (n, options) => run(sumAll(walk(tree(n))), options);
