/*
 * Note [An abort is a frame]
 *
 * An abort drops frames until it meets a guard. The guard's finalizer is ordinary code that may send, capture
 * and be resumed twice, so the rest of the abort waits under it as a frame. An exception or another abort from
 * the finalizer drops that frame like any other, which is how it replaces the first.
 *
 * By the time the frame is resumed, the segments under it may be copies, and there may be several copies of the
 * target, one inside another. So the frame names its target by id, and by how many copies to pass on the way.
 */
import { execute, returnStep, type Computation } from "./computation.js";
import { guard, popGuard, RETURN, THROW, UNWIND, type Frame, type Signal } from "./frames.js";
import { hooks } from "./hooks.js";
import { isRoot, popSegment, type Segment } from "./segments.js";
import { isSuspended, save, suspend, type Suspended } from "./suspension.js";

interface Abort {
  readonly targetId: number;
  readonly copiesToPass: number;
  readonly result: unknown;
}

/** Leaves every segment from `top` down to and including `target`, and gives `result` there. */
export function unwindTo(top: Segment, _room: number, target: Segment, result: unknown): Suspended {
  let copiesToPass = 0;
  for (let mark = top; mark.depth > target.depth; mark = mark.parent)
    if (mark.id === target.id) copiesToPass++;
  return suspend(top, unwindStep, target.id, copiesToPass, result);
}

/** Leaves one segment. It runs straight from the trampoline, so all frames are saved. */
export function unwindStep(
  top: Segment,
  room: number,
  targetId: number,
  copiesToPass: number,
  result: unknown,
): Suspended {
  for (let frame = popGuard(top); frame !== null; frame = popGuard(top)) {
    if (isSuspended(frame.resume(top, room, frame, result, UNWIND))) {
      return save(top, guard(resumeAbort, { targetId, copiesToPass, result } satisfies Abort, top));
    }
  }
  const under = popSegment(top);
  if (top.id === targetId && copiesToPass-- === 0) return suspend(under, returnStep, result);
  return suspend(under, unwindStep, targetId, copiesToPass, result);
}

/** A guard only so that a search of the guards can tell that a finalizer is running. */
export function resumeAbort(
  top: Segment,
  room: number,
  frame: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  const { a: abort, b: savedOn } = frame;
  if (signal !== RETURN) return passOn(value, signal);
  const wasResumedElsewhere = savedOn !== top;
  if (wasResumedElsewhere && !canReachTarget(top, abort))
    throw hooks.errorFor({ kind: "abortLostItsTarget" });
  return unwindStep(top, room, abort.targetId, abort.copiesToPass, abort.result);
}

function canReachTarget(top: Segment, { targetId, copiesToPass }: Abort): boolean {
  for (let mark = top; !isRoot(mark); mark = mark.parent) {
    if (mark.id === targetId && copiesToPass-- === 0) return true;
  }
  return false;
}

/** What a guard does when it has finished: it lets the value, the exception or the abort go on. */
export function passOn(value: unknown, signal: Signal): unknown {
  if (signal === THROW) throw value;
  return value;
}

/** Takes an exception that has reached the trampoline to the nearest guard. Gives `null` if there is none down to `bottom`. */
export function raise(top: Segment, error: unknown, bottom?: Segment): Suspended | null {
  for (let mark = top; ; mark = popSegment(mark)) {
    hooks.onThrowPastFrames?.(error, mark);
    const frame = popGuard(mark);
    if (frame !== null) return suspend(mark, frame.resume, frame, error, THROW);
    hooks.onThrowPastMark?.(error, mark);
    if (mark === bottom || isRoot(mark)) return null;
  }
}

/** Runs `m` on the new segment `mark`. An exception that is still on the JavaScript stack passes the mark here. */
export function executeUnder(mark: Segment, room: number, m: Computation): unknown {
  try {
    return execute(mark, room, m);
  } catch (error) {
    hooks.onThrowPastMark?.(error, mark);
    throw error;
  }
}
