/* What the tools are told of the probes in a file: see Note [Probes]. */
import type { SourceMap } from "./compile.js";

export interface Place {
  /** From 1. */
  readonly line: number;
  readonly column: number;
  readonly index: number;
}

/** Code that runs as often as its probe does, but for the stretches inside it. Others are named by their numbers. */
export type Stretch = { readonly start: Place; readonly end: Place } & (
  | { readonly kind: "file" }
  | { readonly kind: "function"; readonly name: string }
  | { readonly kind: "block"; readonly parent: number }
  // The `else` that an `if` does not have. Its span is that of the whole statement.
  | { readonly kind: "else"; readonly consequent: number }
);

export interface Probed {
  readonly code: string;
  readonly map: SourceMap;
  /** Each comes before those inside it. */
  readonly stretches: readonly Stretch[];
}
