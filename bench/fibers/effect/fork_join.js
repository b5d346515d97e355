import { Effect, Fiber } from "effect";
import { BATCH } from "../shared.js";

const forkAndJoin = Effect.fnUntraced(function* (n) {
  let total = 0;
  for (let first = 0; first < n; first += BATCH) {
    const fibers = [];
    for (let i = first; i < Math.min(first + BATCH, n); i++)
      fibers.push(yield* Effect.forkChild(Effect.sync(() => i)));
    for (const fiber of fibers) total += yield* Fiber.join(fiber);
  }
  return total;
});

export default (n) => Effect.runPromise(forkAndJoin(n));
