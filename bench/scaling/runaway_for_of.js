import { fn } from "eff-vm";
import { runToLimit } from "./shared.js";

const steps = [1, 2];
const forever = fn(function* (n) {
  let total = 1;
  for (const step of steps) total += yield* forever(n + step);
  return total;
});

export default (n) => runToLimit(forever(n));
