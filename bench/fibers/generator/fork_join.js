import { fn, lazy, pure } from "eff-vm";
import { fork, join, runConcurrent } from "eff-vm/concurrent";
import { BATCH } from "../shared.js";

const forkAndJoin = fn(function* (n) {
  let total = 0;
  for (let first = 0; first < n; first += BATCH) {
    const fibers = [];
    for (let i = first; i < Math.min(first + BATCH, n); i++) fibers.push(yield* fork(lazy(() => pure(i))));
    for (const fiber of fibers) total += yield* join(fiber);
  }
  return total;
});

export default (n) => runConcurrent(forkAndJoin(n));
