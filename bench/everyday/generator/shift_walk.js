import { fn, pure, run } from "eff-vm";
import { newPrompt, reset, shift } from "eff-vm/control";
import { tree } from "../shared.js";

const p = newPrompt();

const walk = fn(function* (node) {
  if (node === null) return null;
  yield* walk(node.left);
  yield* shift(p, (k) => pure({ value: node.value, next: k }));
  return yield* walk(node.right);
});

const sum = fn(function* (root) {
  let total = 0;
  for (let step = yield* reset(p, walk(root)); step !== null; step = yield* step.next()) total += step.value;
  return total;
});

export default (depth, _options, clock) => {
  const root = tree(depth);
  clock.start();
  return run(sum(root));
};
