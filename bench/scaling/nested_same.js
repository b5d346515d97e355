import { pure, run } from "eff-vm";
import { counter, counting } from "./shared.js";

const Counter = counter("Counter");

// Each handler serves one send before the next is installed inside it.
const nest = (n, count) =>
  count === n
    ? pure(count)
    : counting(
        Counter,
        Counter.next(count).flatMap((next) => nest(n, next)),
      );

export default (n) => run(nest(n, 0));
