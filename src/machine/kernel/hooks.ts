/* The places at which the rest of the library may word an error, or watch. The defaults do the least that they can. */
import type { Controls, Handler, Operation } from "./handlers.js";
import type { Segment } from "./segments.js";
import type { Slice } from "./slices.js";

export type Primitive = "abort" | "control" | "control0" | "locally" | "liftH" | "get" | "set";

/** A way in which a program can break the rules. */
export type Fault =
  | { kind: "unhandled"; operation: Operation; top: Segment }
  | { kind: "clauseResult"; operation: Operation; top: Segment; value: unknown }
  | { kind: "result"; of: "flatMap" | "exit" | "control"; value: unknown }
  | { kind: "deadClause"; h: Controls; primitive: Primitive; hasEnded: boolean }
  | { kind: "abortLostItsTarget" };

export interface Hooks {
  /** What to throw for `fault`. */
  errorFor(fault: Fault): unknown;
  /** The `k` by which a program holds `slice`. */
  continuationOf(slice: Slice): unknown;
  /** The handler to install in place of the one that the program has written. */
  standInFor: ((handler: Handler) => Handler) | null;
  /** `slice` has been captured with more than its own prompt. */
  onWideCapture?(slice: Slice): void;
  onResume: ((slice: Slice) => void) | null;
  /** `error` is about to pass the frames of `top`, down to the nearest guard. */
  onThrowPastFrames?(error: unknown, top: Segment): void;
  onThrowPastMark?(error: unknown, mark: Segment): void;
  /** A finalizer has thrown `error` while `earlier` was on its way out. */
  onReplacedError?(error: unknown, earlier: unknown): void;
}

export const hooks: Hooks = {
  errorFor: (fault) => fault,
  continuationOf: (slice) => slice,
  standInFor: null,
  onResume: null,
};
