/** Where a `yield*` stands in compiled code. Lines and columns count from 1. */
export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface TraceFrame {
  /** An effectful function, or what the frame belongs to: `map`, `flatMap`, `ensure`, `tryCatch`. */
  readonly name: string;
  readonly position?: SourcePosition;
}

/** A mark with the frames that sit on it. */
export interface TraceSegment {
  readonly mark: "prompt" | "clause" | "mask" | "liftH" | "locally" | "boundary" | "watch";
  /** The effect of a prompt, a clause or a mask. */
  readonly effect?: string;
  /** The id of a prompt, which its copies share. */
  readonly prompt?: number;
  /** What a prompt keeps, unless that is `undefined`. */
  readonly value?: string;
  /** Innermost first. */
  readonly frames: readonly TraceFrame[];
}

export interface TraceStack {
  /** Innermost first. */
  readonly segments: readonly TraceSegment[];
  /** True if the stack goes deeper than an event shows. */
  readonly isTruncated: boolean;
}

/** What happened. The program's values are given as short text, so that an event is plain data and never changes. */
export type TraceAction =
  | { readonly kind: "handle"; readonly effect: string; readonly prompt: number }
  /** `prompt` is missing if no handler serves the operation. */
  | {
      readonly kind: "send";
      readonly operation: string;
      readonly args: readonly string[];
      readonly prompt?: number;
    }
  | { readonly kind: "liftH" | "locally" | "mask"; readonly effect: string }
  | { readonly kind: "abort"; readonly prompt: number; readonly value: string }
  | { readonly kind: "control" | "control0"; readonly prompt: number }
  | { readonly kind: "capture"; readonly continuation: number; readonly captured: TraceStack }
  | {
      readonly kind: "resume";
      readonly continuation: number;
      readonly by: "value" | "throw" | "computation";
      readonly value: string;
    }
  | { readonly kind: "discard"; readonly continuation: number }
  | { readonly kind: "finalizer" }
  | { readonly kind: "return"; readonly from: "clause" | "run"; readonly value: string }
  | { readonly kind: "return"; readonly from: "body"; readonly prompt: number; readonly value: string }
  /** One from `"code"` when the exception starts, and one from `"run"` if nothing catches it. */
  | { readonly kind: "throw"; readonly from: "code" | "run"; readonly value: string }
  /** At the end: a continuation was neither resumed nor discarded, so these frames never ran their finalizers. */
  | { readonly kind: "dropped"; readonly continuation: number; readonly pending: readonly TraceFrame[] };

/** One step of the machine, with the machine as it was then. */
export type TraceEvent = TraceAction & {
  /** Counts from 1, as do runs, prompts, continuations and branches. */
  readonly step: number;
  readonly run: number;
  /** The resumption in which this happened, or 0 outside any. A `resume` or a `discard` starts a new one. */
  readonly branch: number;
  readonly position?: SourcePosition;
  readonly stack: TraceStack;
  /** Which prompt serves each effect, innermost first. */
  readonly targets: readonly { readonly effect: string; readonly prompt: number }[];
};
