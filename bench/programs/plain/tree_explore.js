import { maximum, mix, tree } from "../shared.js";

export default function treeExplore(n) {
  const root = tree(n);
  let state = 0;

  function descend(value, child) {
    state = mix(state, value);
    return paths(child).map((result) => mix(value, result));
  }

  function paths(node) {
    if (node === null) return [state];
    return descend(node.value, node.left).concat(descend(node.value, node.right));
  }

  for (let i = 0; i < 10; i++) state = maximum(paths(root));
  return state;
}
