/*
 * Note [yield* seldom yields]
 *
 * Suspending and resuming a native generator costs more than most operations do. So the iterator behind a
 * `yield*` runs its computation right there, inside the generator, and is done at once. It yields only when the
 * computation suspends, to get the generator off the JavaScript stack, or when no driver has lent it a segment.
 */
import { execute, type Operand } from "./computation.js";
import type { Segment } from "./segments.js";
import { isSuspended } from "./suspension.js";

/** Where the native generator that is running stands. `top` is `null` whenever other code runs. */
export const lent: Loan = { top: null, room: 0, suspendedAt: null };

interface Loan {
  top: Segment | null;
  room: number;
  /** The `yield*` whose computation has just suspended. */
  suspendedAt: Delegation | null;
}

/** The iterator behind a native `yield*`. It is its own result: `value` is the computation, then the answer. */
export class Delegation {
  done = false;
  private isStarted = false;

  constructor(public value: Operand) {}

  next(answer: unknown): this {
    if (!this.isStarted) {
      this.isStarted = true;
      const { top, room } = lent;
      // `yield*` passes an argument. A spread or a loop over an Eff does not, and must not run it.
      if (top === null || arguments.length === 0) return this;
      lent.top = null;
      answer = execute(top, room, this.value);
      if (isSuspended(answer)) {
        lent.suspendedAt = this;
        return this;
      }
      lent.top = top;
      lent.room = room;
    }
    this.done = true;
    this.value = answer;
    return this;
  }

  throw(error: unknown): never {
    throw error;
  }
}
