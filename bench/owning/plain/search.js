import { WAYS } from "../states.js";

export function search(state, depth) {
  if (depth === 0) return state.score();
  let sum = 0;
  for (const way of WAYS) {
    const next = state.clone();
    next.step(way);
    sum += search(next, depth - 1);
  }
  return sum;
}
