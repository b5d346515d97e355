/*
 * Note [Frames are saved late]
 *
 * Steps call one another as plain functions, so most frames never exist anywhere but on the JavaScript stack.
 * A step that needs the real stack (a capture, a resumption, an abort, a call nested too deep) suspends: it says
 * what the trampoline is to run next and on which segment, and returns `SUSPENDED`. Each caller that sees this
 * saves what it has left to do as a frame and returns `SUSPENDED` in turn, all the way back to the trampoline.
 *
 * No code of the user's runs between `suspend` and the trampoline, so all runs, nested or not, share these registers.
 */
import type { Step } from "./computation.js";
import type { Frame } from "./frames.js";
import type { Segment } from "./segments.js";

export const SUSPENDED: unique symbol = Symbol();
export type Suspended = typeof SUSPENDED;

/** V8 compares a value that may be a number slowly, unless it is first seen to be a symbol. */
export function isSuspended(result: unknown): result is Suspended {
  return typeof result === "symbol" && result === SUSPENDED;
}

export const registers = {
  /** The call that the trampoline is to make next: `step(top, room, a, b, c)`. */
  top: null as Segment | null,
  step: null as Step | null,
  a: null as unknown,
  b: null as unknown,
  c: null as unknown,
  /** The depth of the segment that this suspension last saved a frame on, or -1. */
  savedAt: -1,
  /** That frame, or `null` if it is the segment's first: V8 is slow to store a new object in an old one. */
  saved: null as Frame | null,
  /** Counts the frames and segments that are made, for whoever limits the depth of the stack. */
  growth: 0,
};

export function suspend(top: Segment, step: Step, a?: unknown, b?: unknown, c?: unknown): Suspended {
  registers.top = top;
  registers.step = step;
  registers.a = a;
  registers.b = b;
  registers.c = c;
  registers.savedAt = -1;
  return SUSPENDED;
}

/** Frames arrive innermost first, so each goes under the one before it, and over those that `top` already had. */
export function save(top: Segment, frame: Frame): Suspended {
  const first = top.frames;
  if (registers.savedAt === top.depth && first !== null) {
    const above = registers.saved ?? first;
    frame.next = above.next;
    above.next = registers.saved = frame;
  } else {
    frame.next = first;
    top.frames = frame;
    registers.savedAt = top.depth;
    registers.saved = null;
  }
  registers.growth++;
  return SUSPENDED;
}
