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
import type { Frame } from "./frames.js";
import type { Segment } from "./segments.js";

export const SUSPENDED: unique symbol = Symbol();
export type Suspended = typeof SUSPENDED;

/** A function, because inside a long-running loop V8 treats `=== SUSPENDED` as a general, slow comparison. */
export function isSuspended(result: unknown): result is Suspended {
  return result === SUSPENDED;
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
  /** The frame saved last in this suspension, and the segment that it went to. */
  saved: Frame | null;
  savedOn: Segment | null;
  /** How many frames and segments have been made since the loop last looked: see depth.ts. */
  growth: number;
}

export const registers: Registers = {
  top: null,
  step: null,
  a: null,
  b: null,
  c: null,
  saved: null,
  savedOn: null,
  growth: 0,
};

export function suspend(top: Segment, step: Step, a?: unknown, b?: unknown, c?: unknown): Suspended {
  registers.top = top;
  registers.step = step;
  registers.a = a;
  registers.b = b;
  registers.c = c;
  registers.savedOn = null;
  return SUSPENDED;
}

/** Frames arrive innermost first, so each goes under the one before it, and over those `top` already had. */
export function save(top: Segment, frame: Frame): Suspended {
  const above = registers.saved;
  if (registers.savedOn === top && above !== null) {
    frame.next = above.next;
    above.next = frame;
  } else {
    frame.next = top.frames;
    top.frames = frame;
    registers.savedOn = top;
  }
  registers.saved = frame;
  registers.growth++;
  return SUSPENDED;
}

export function clearRegisters(): void {
  registers.top = registers.a = registers.b = registers.c = registers.saved = registers.savedOn = null;
}
