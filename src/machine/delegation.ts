/* What a native `yield*` of an `Eff` does: it yields to the driver in native/, which runs the computation. */
import type { Computation } from "./kernel/computation.js";
import type { Segment } from "./kernel/segments.js";
import { isSuspended } from "./kernel/suspension.js";
import { answerInPlace } from "./steps.js";

/** Where the innermost native generator on the JavaScript stack stands: see Note [yield* seldom yields]. */
export const lent: Loan = { isOpen: false, top: null, room: 0, suspendedAt: null };

export interface Loan {
  /** Whether that generator's own code is running, and may use the loan. */
  isOpen: boolean;
  top: Segment | null;
  room: number;
  /** The `yield*` whose computation has just suspended. */
  suspendedAt: Delegation | null;
}

/**
 * The iterator behind a native `yield*`, which is also its own result. It yields itself as the `value`, because some
 * engines hand the driver a new result object, and a computation there would look like a `yield` without its star.
 */
export class Delegation {
  done = false;
  value: unknown = undefined;

  constructor(readonly computation: Computation) {}

  next(answer: unknown): this {
    const isFirstCall = this.value === undefined && this.done === false;
    if (isFirstCall) {
      // `yield*` passes an argument. A spread or a loop over an Eff does not, and must not run it.
      if (arguments.length === 0) return this.yielding(this.computation);
      answer = answerInPlace(this, lent);
      if (isSuspended(answer)) return this.yielding(this);
    }
    this.done = true;
    this.value = answer;
    return this;
  }

  throw(error: unknown): never {
    throw error;
  }

  private yielding(value: unknown): this {
    this.value = value;
    return this;
  }
}

/** The computation that a generator asks its driver to run, or `null` if `yielded` came from no `yield*` of an Eff. */
export function askedBy(yielded: unknown): Computation | null {
  return yielded instanceof Delegation ? yielded.computation : null;
}
