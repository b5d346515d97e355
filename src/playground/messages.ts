/* What passes between the page and the worker that runs a program. */
import type { TraceEvent, TraceFrame, TraceSegment, TraceStack } from "../trace/index.js";

/** After this many steps, or rows of their stacks, a program goes on unrecorded. */
export const MAX_STEPS = 200_000;
export const MAX_ROWS = 4_000_000;
/** So many lines are kept from the start of the output, and so many from its end. */
export const MAX_LINES = 5000;
export const LAST_LINES = 100;

export interface Job {
  readonly source: string;
  /** An exercise's checks. With them, no steps are recorded. */
  readonly checks?: string;
}

/** Offsets in the program's source. */
export type Range = readonly [from: number, to: number];

/** Its text, or the number of an object, whose text changes from step to step. */
export type Value = string | number;

/** A frame's code is `before`, its hole, and `after`. */
export interface Context {
  readonly before: string;
  readonly after: string;
  /** The hole is an operand, so what fills it may need brackets. */
  readonly isOperand: boolean;
  /** The whole needs no brackets as an operand. */
  readonly isClosed: boolean;
}

export interface Frame extends TraceFrame {
  readonly variables?: readonly (readonly [name: string, value: Value])[];
  readonly context?: Context;
}

export interface Stack extends TraceStack {
  readonly segments: readonly (Omit<TraceSegment, "frames"> & { readonly frames: readonly Frame[] })[];
}

/** The scheduler at one step. Fibers are numbered, since two may have one name. */
export interface Turn {
  readonly fiber: number;
  readonly time: number;
  /** The front of the ready queue, and its length. */
  readonly ready: readonly (readonly [fiber: number, name: string])[];
  readonly readyCount: number;
}

export interface Step {
  readonly event: TraceEvent;
  /** The expression at work. */
  readonly range?: Range;
  /** The objects that are new, or have changed, since the step before. */
  readonly objects?: readonly (readonly [object: number, text: string])[];
  readonly turn?: Turn;
}

export interface Line {
  readonly kind: "output" | "warning" | "note" | "passed" | "failed";
  readonly text: string;
  /** How many steps that are not folded came before it. */
  readonly after: number;
}

export interface Problem {
  readonly text: string;
  readonly range?: Range;
}

/** After `"end"` the page stops listening. */
export type Report =
  | { readonly is: "started" }
  | {
      readonly is: "progress";
      readonly steps: readonly Step[];
      readonly lines: readonly Line[]; /** How many lines of output were dropped just before `lines`. */
      readonly leftOut: number;
    }
  | { readonly is: "end"; readonly problem?: Problem };
