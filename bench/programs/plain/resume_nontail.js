import { mix } from "../shared.js";

// The clauses finish in the reverse of the order in which they began, so i counts up.
export default function resumeNontail(n) {
  let result = 0;
  for (let round = 0; round < 1000; round++) {
    for (let i = 1; i <= n; i++) result = mix(i, result);
  }
  return result;
}
