import { effect, handle, pure, run } from "eff-vm";
import { tree } from "../shared.js";

const Yield = effect("Yield", ["yield"]);

function walk(node) {
  if (node === null) return pure(undefined);
  return walk(node.left)
    .flatMap(() => Yield.yield(node.value))
    .flatMap(() => walk(node.right));
}

const start = (body) =>
  handle(Yield, body, () => pure(null), {
    yield: (h, value) => h.control((resume) => pure({ value, resume })),
  });

const sumAll = (next, sum) =>
  next.flatMap((step) => (step === null ? pure(sum) : sumAll(step.resume(), sum + step.value)));

export default (n, options) => run(sumAll(start(walk(tree(n))), 0), options);
