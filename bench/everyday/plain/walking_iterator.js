import { tree } from "../shared.js";

function* walk(node) {
  if (node === null) return;
  yield* walk(node.left);
  yield node.value;
  yield* walk(node.right);
}

export default (depth, _options, clock) => {
  const root = tree(depth);
  clock.start();
  let total = 0;
  for (const value of walk(root)) total += value;
  return total;
};
