/*
 * Note [Frames are saved late]
 *
 * Steps call one another as plain functions, so most frames never exist anywhere but on the JavaScript stack.
 * A step that needs the real stack (a capture, a resumption, an abort, a call nested too deep) suspends: it
 * says what the loop is to run next and on which segment, and returns `SUSPENDED`. Each caller that sees this
 * saves what it has left to do as a frame and returns `SUSPENDED` in turn, all the way back to the loop.
 *
 * No code of the user's runs between `suspend` and the loop, so all runs, nested or not, share these registers.
 */
import type { Step } from "./computation.js";
import type { Slice } from "./continuation.js";
import type { Frame } from "./frames.js";
import type { Segment } from "./segments.js";

export const SUSPENDED: unique symbol = Symbol();
export type Suspended = typeof SUSPENDED;

/** V8 compares a value that may be a number slowly, unless it is first seen to be a symbol. */
export function isSuspended(result: unknown): result is Suspended {
  return typeof result === "symbol" && result === SUSPENDED;
}

/** How many small calls may nest on the JavaScript stack. A step that needs more of it counts as several. */
export const MAX_NESTING = 1500;

interface Registers {
  /** The call that the loop is to make next: `step(top, …, a, b, c)`. */
  top: Segment | null;
  step: Step | null;
  a: unknown;
  b: unknown;
  c: unknown;
  /** The depth of the segment that this suspension last saved a frame on, or -1. */
  savedAt: number;
  /** That frame, or `null` if it is the segment's first: V8 is slow to store a new object in an old one. */
  saved: Frame | null;
  /** The depth of a segment whose frames need not be saved, because an abort is about to drop them, or -1. */
  droppingAt: number;
  /** How many frames and segments have been made since the loop last looked: see depth.ts. */
  growth: number;
  /** The last capture that took more than its own prompt. It serves only the advice of an error. */
  captured: Slice | null;
}

export const registers: Registers = {
  top: null,
  step: null,
  a: null,
  b: null,
  c: null,
  saved: null,
  savedAt: -1,
  droppingAt: -1,
  growth: 0,
  captured: null,
};

export function suspend(top: Segment, step: Step, a?: unknown, b?: unknown, c?: unknown): Suspended {
  registers.top = top;
  registers.step = step;
  registers.a = a;
  registers.b = b;
  registers.c = c;
  registers.savedAt = registers.droppingAt = -1;
  return SUSPENDED;
}

/** Frames arrive innermost first, so each goes under the one before it, and over those `top` already had. */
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
    registers.droppingAt = -1;
  }
  registers.growth++;
  return SUSPENDED;
}

export function clearRegisters(): void {
  registers.top = registers.a = registers.b = registers.c = registers.saved = registers.captured = null;
}
