import { pure, run } from "eff-vm";
import { counter, counting } from "./shared.js";

// Each handler serves one send before the next is installed inside it.
function nest(n, count) {
  if (count === n) return pure(count);
  const Counter = counter(`Counter${count}`);
  return counting(
    Counter,
    Counter.next(count).flatMap((next) => nest(n, next)),
  );
}

export default (n) => run(nest(n, 0));
