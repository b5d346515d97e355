import type { TraceEvent } from "../trace/index.js";

export const MAX_STEPS = 3000;
export const MAX_LINES = 1000;
export const TIME_LIMIT_MS = 5000;

/** What the worker tells the page. After `"end"` the page stops listening. */
export type Report =
  | { readonly is: "started" }
  | { readonly is: "event"; readonly event: TraceEvent }
  | { readonly is: "line"; readonly text: string }
  | { readonly is: "end"; readonly problem?: Problem };

export interface Problem {
  readonly text: string;
  readonly line?: number;
}
