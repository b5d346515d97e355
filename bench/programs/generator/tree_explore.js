import { effect, fn, handle, handleWith, pure, run } from "eff-vm";
import { maximum, mix, tree } from "../shared.js";

const Choice = effect("Choice", ["choose"]);
const State = effect("State", ["get", "put"]);

const explore = fn(function* (node) {
  if (node === null) return yield* State.get();
  const child = (yield* Choice.choose()) ? node.left : node.right;
  yield* State.put(mix(yield* State.get(), node.value));
  return mix(node.value, yield* explore(child));
});

const bothWays = fn(function* (k) {
  return (yield* k(true)).concat(yield* k(false));
});

const paths = (body) =>
  handle(Choice, body, (result) => pure([result]), { choose: (h) => h.control(bothWays) });

const rounds = fn(function* (root) {
  for (let i = 0; i < 10; i++) yield* State.put(maximum(yield* paths(explore(root))));
  return yield* State.get();
});

// State is handled outside Choice, so that all branches share it.
export default (n, options) =>
  run(
    handleWith(State, 0, rounds(tree(n)), { get: (h) => h.get(), put: (h, value) => h.set(value) }),
    options,
  );
