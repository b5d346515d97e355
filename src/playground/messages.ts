/* What passes between the page and the worker that runs a program. */
import type { TraceEvent, TraceFrame, TraceSegment, TraceStack } from "../trace/index.js";

/** After this many steps, or rows of their stacks, a program goes on unrecorded. */
export const MAX_STEPS = 200_000;
export const MAX_ROWS = 4_000_000;
/** How many of the latest continuations are on show. */
export const MAX_ON_SHELF = 6;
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

export type Variable = readonly [name: string, value: Value];

/** An object as it is from some step on. */
export interface Sight {
  readonly object: number;
  readonly text: string;
  /** The objects directly in it, each with the way to it, such as `.items` or `[0]`. */
  readonly holds: readonly (readonly [way: string, object: number])[];
  /** The number of the `runStore` that owns it. */
  readonly store?: number;
}

export interface Frame extends TraceFrame {
  readonly variables?: readonly Variable[];
  /** It has left the stack since the step before, in this way. */
  readonly exit?: "returns" | "throws";
  readonly context?: Context;
}

export interface Segment extends TraceSegment {
  readonly frames: readonly Frame[];
  /** What a prompt keeps, if that is an object of the program's. */
  readonly object?: number;
  /** The run stands on this mark. */
  readonly isRoot?: boolean;
}

export interface Stack extends TraceStack {
  readonly segments: readonly Segment[];
}

/** Those of the variables and the prompts. */
export function valuesIn(segments: readonly Segment[]): Value[] {
  return segments.flatMap(({ frames, object }) => [
    ...frames.flatMap(({ variables = [] }) => variables.map(([, value]) => value)),
    ...(object === undefined ? [] : [object]),
  ]);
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
  readonly objects?: readonly Sight[];
  /** The frames that have ended since the step before, the earliest first. */
  readonly ended?: readonly Frame[];
  /** The variables outside the stack that the branches of this run have changed. */
  readonly outer?: readonly Variable[];
  /** For a capture: the stores that it takes. */
  readonly stores?: readonly number[];
  /** For a capture that takes more marks than its event shows: the outermost. */
  readonly base?: Segment;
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
