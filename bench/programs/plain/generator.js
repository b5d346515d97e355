import { tree } from "../shared.js";

// An explicit stack, because a value passes through every level of a recursive native generator.
function walker(node) {
  const parents = [];
  return () => {
    for (; node !== null; node = node.left) parents.push(node);
    if (parents.length === 0) return null;
    const { value, right } = parents.pop();
    node = right;
    return value;
  };
}

export default function generator(n) {
  const next = walker(tree(n));
  let sum = 0;
  for (let value = next(); value !== null; value = next()) sum += value;
  return sum;
}
