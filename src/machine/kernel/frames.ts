import type { Operand } from "./computation.js";
import type { Segment } from "./segments.js";

/** How control comes back to a frame: with a value, with an exception, or on an abort's way out. */
export type Signal = typeof RETURN | typeof THROW | typeof UNWIND;
export const RETURN = 0;
export const THROW = 1;
export const UNWIND = 2;

/** The step that goes on from a frame. Only a guard is given any signal but `RETURN`. */
export type Resume = (top: Segment, room: number, frame: Frame, value: Operand, signal: Signal) => unknown;

/** What is left to do after a computation. A saved list of frames never changes, so continuations can share it. */
export class Frame {
  next: Frame | null = null;
  /** The nearest guard from here down. `undefined` until `nearestGuard` has looked. */
  guard: Frame | null | undefined = undefined;

  /** `a` and `b` are whatever `resume` needs. It names them as it takes the frame apart. */
  constructor(
    readonly resume: Resume,
    readonly a?: Operand,
    readonly b?: Operand,
  ) {}
}

/** A guard is a frame that exceptions and aborts stop at: a `try`, an `ensure`, a native generator. */
export function guard(resume: Resume, a?: unknown, b?: unknown): Frame {
  const frame = new Frame(resume, a, b);
  frame.guard = frame;
  return frame;
}

export function push(top: Segment, frame: Frame): void {
  frame.next = top.frames;
  top.frames = frame;
}

/** Drops the frames of `top` down to its nearest guard and pops that, if there is one. */
export function popGuard(top: Segment): Frame | null {
  for (;;) {
    const found = nearestGuard(top.frames);
    top.frames = found === null ? null : found.next;
    const spliced = found === null ? null : splicedFrames(found);
    if (spliced === null) return found;
    pushAll(top, spliced);
  }
}

/** The answer is remembered, or each failing branch of a deep search would walk the same frames again. */
export function nearestGuard(frames: Frame | null): Frame | null {
  let known = frames;
  while (known !== null && known.guard === undefined) known = known.next;
  const found = known === null ? null : (known.guard ?? null);
  for (let frame = frames; frame !== null && frame !== known; frame = frame.next) frame.guard = found;
  return found;
}

/*
 * Note [Splices]
 *
 * A continuation from `control0` ends in frames that have no prompt under them. They have to go on top of the
 * resumer's frames, and copying them would make a resumption cost as much as they are deep. A splice is one
 * frame that stands for the whole list, and gives up its members one at a time.
 */
export function splice(frames: Frame): Frame {
  const loneSplice = frames.next === null ? splicedFrames(frames) : null;
  return guard(resumeSplice, loneSplice ?? frames);
}

/** The list that `frame` stands for, if it is a splice. */
export function splicedFrames({ resume, a: frames }: Frame): Frame | null {
  return resume === resumeSplice ? frames : null;
}

function resumeSplice(top: Segment, _room: number, { a: frames }: Frame, value: unknown): unknown {
  pushAll(top, frames);
  return value;
}

function pushAll(top: Segment, frames: Frame): void {
  if (top.frames === null) {
    top.frames = frames;
    return;
  }
  if (frames.next !== null) push(top, splice(frames.next));
  const { resume, a, b } = frames;
  push(top, frames.guard === frames ? guard(resume, a, b) : new Frame(resume, a, b));
}
