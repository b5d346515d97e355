import { effect, handle, handleWith, pure, run } from "eff-vm";
import { maximum, mix, tree } from "../shared.js";

const Choice = effect("Choice", ["choose"]);
const State = effect("State", ["get", "put"]);

function explore(node) {
  if (node === null) return State.get();
  return Choice.choose().flatMap((goLeft) =>
    State.get()
      .flatMap((state) => State.put(mix(state, node.value)))
      .flatMap(() => explore(goLeft ? node.left : node.right))
      .map((result) => mix(node.value, result)),
  );
}

const bothWays = (k) => k(true).flatMap((left) => k(false).map((right) => left.concat(right)));

const paths = (body) =>
  handle(Choice, body, (result) => pure([result]), { choose: (h) => h.control(bothWays) });

function rounds(root, count) {
  if (count === 0) return State.get();
  return paths(explore(root))
    .flatMap((results) => State.put(maximum(results)))
    .flatMap(() => rounds(root, count - 1));
}

// State is handled outside Choice, so that all branches share it.
export default (n, options) =>
  run(
    handleWith(State, 0, rounds(tree(n), 10), { get: (h) => h.get(), put: (h, value) => h.set(value) }),
    options,
  );
