import { coroutine, fn, toIterator } from "eff-vm";
import { tree } from "../shared.js";

const Values = coroutine("Values");

const walk = fn(function* (node) {
  if (node === null) return;
  yield* walk(node.left);
  yield* Values.yield(node.value);
  yield* walk(node.right);
});

export default (depth, _options, clock) => {
  const root = tree(depth);
  clock.start();
  let total = 0;
  for (const value of toIterator(Values, walk(root))) total += value;
  return total;
};
