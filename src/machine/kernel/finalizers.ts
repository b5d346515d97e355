/* Code that runs as a body is left. `ensure`, `onFailure`, `bracket` and the scopes of fibers are all made of this. */
import { execute, type Computation } from "./computation.js";
import { guard, RETURN, THROW, type Resume, type Signal } from "./frames.js";
import { hooks } from "./hooks.js";
import type { Segment } from "./segments.js";
import { isSuspended, save } from "./suspension.js";
import { passOn } from "./unwinding.js";

/** The finalizer, if any, for a body that is left by `signal`, with a result, an exception or an abort's result. */
export type FinalizerFor = (signal: Signal, value: unknown) => Computation | null;

export function ensureStep(top: Segment, room: number, m: Computation, finalizerFor: FinalizerFor): unknown {
  let value;
  try {
    value = execute(top, room, m);
  } catch (error) {
    return finalize(top, room, finalizerFor(THROW, error), error, THROW);
  }
  if (isSuspended(value)) return save(top, guard(resumeEnsure, finalizerFor));
  return finalize(top, room, finalizerFor(RETURN, value), value, RETURN);
}

export const resumeEnsure: Resume = (top, room, { a: finalizerFor }, value, signal) =>
  finalize(top, room, finalizerFor(signal, value), value, signal);

function finalize(
  top: Segment,
  room: number,
  m: Computation | null,
  value: unknown,
  signal: Signal,
): unknown {
  try {
    if (m !== null && isSuspended(finalizerStep(top, room, m)))
      return save(top, guard(resumeFinalized, value, signal));
  } catch (error) {
    if (signal === THROW) hooks.onReplacedError?.(error, value);
    throw error;
  }
  return passOn(value, signal);
}

/** What was under way goes on, unless the finalizer itself has thrown or aborted. */
export const resumeFinalized: Resume = (_top, _room, { a: earlier, b: earlierSignal }, value, signal) => {
  if (signal === THROW && earlierSignal === THROW) hooks.onReplacedError?.(value, earlier);
  return signal === RETURN ? passOn(earlier, earlierSignal) : passOn(value, signal);
};

/** Runs `m` over a guard by which others can tell that a finalizer is running, and must not be cut short. */
export function finalizerStep(top: Segment, room: number, m: Computation): unknown {
  const value = execute(top, room, m);
  return isSuspended(value) ? save(top, guard(resumeFinalizer)) : value;
}

export const resumeFinalizer: Resume = (_top, _room, _frame, value, signal) => passOn(value, signal);
