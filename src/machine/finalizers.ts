/* Code that runs as a body is left. `ensure`, `onFailure`, `bracket` and the scopes of fibers are all made of this. */
import { execute, type Computation } from "./computation.js";
import { segmentsOf, type Slice } from "./continuation.js";
import { guard, nearestGuard, RETURN, splicedFrames, THROW, type Frame, type Signal } from "./frames.js";
import { segment, WATCH, type Segment, type Watcher } from "./segments.js";
import { isSuspended, save } from "./suspension.js";
import { replacing } from "./trail.js";
import { passOn, resumeAbort } from "./unwinding.js";

/** The finalizer, if any, for a body that is left by `signal`, with a result, an exception or an abort's result. */
export type FinalizerFor = (signal: Signal, value: unknown) => Computation | null;

export function ensureStep(
  top: Segment,
  room: number,
  body: Computation,
  finalizerFor: FinalizerFor,
): unknown {
  let value;
  try {
    value = execute(top, room, body);
  } catch (error) {
    return finalize(top, room, finalizerFor, error, THROW);
  }
  if (isSuspended(value)) return save(top, guard(resumeEnsure, finalizerFor));
  return finalize(top, room, finalizerFor, value, RETURN);
}

export function resumeEnsure(
  top: Segment,
  room: number,
  { a: finalizerFor }: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  return finalize(top, room, finalizerFor, value, signal);
}

function finalize(
  top: Segment,
  room: number,
  finalizerFor: FinalizerFor,
  value: unknown,
  signal: Signal,
): unknown {
  const finalizer = finalizerFor(signal, value);
  try {
    if (finalizer !== null && isSuspended(finalizerStep(top, room, finalizer)))
      return save(top, guard(resumeFinalized, value, signal));
  } catch (error) {
    throw signal === THROW ? replacing(error, value) : error;
  }
  return passOn(value, signal);
}

/** What was under way goes on, unless the finalizer itself has thrown or aborted. */
export function resumeFinalized(
  _top: Segment,
  _room: number,
  { a: earlierValue, b: earlierSignal }: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  if (signal === THROW && earlierSignal === THROW) replacing(value, earlierValue);
  return signal === RETURN ? passOn(earlierValue, earlierSignal) : passOn(value, signal);
}

/** Runs `m` as something that cancellation must not cut short: see `isInFinalizer`. */
export function finalizerStep(top: Segment, room: number, m: Computation): unknown {
  const value = execute(top, room, m);
  return isSuspended(value) ? save(top, guard(resumeFinalizer)) : value;
}

export function resumeFinalizer(
  _top: Segment,
  _room: number,
  _frame: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  return passOn(value, signal);
}

/** Whether the hole of `slice` is inside a running finalizer or a bracket's acquire. */
export function isInFinalizer(slice: Slice): boolean {
  const lists = segmentsOf(slice).map((segment) => segment.frames);
  while (lists.length > 0) {
    for (let frame = nearestGuard(lists.pop() ?? null); frame !== null; frame = nearestGuard(frame.next)) {
      if (frame.resume === resumeFinalizer || frame.resume === resumeAbort) return true;
      const spliced = splicedFrames(frame);
      if (spliced !== null) lists.push(spliced);
    }
  }
  return false;
}

/** Runs `body` under a watch mark that starts by keeping `kept`. */
export function watchStep(
  top: Segment,
  room: number,
  watcher: Watcher,
  kept: unknown,
  body: Computation,
): unknown {
  return execute(segment(WATCH, top, watcher, kept), room, body);
}
