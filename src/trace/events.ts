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
  /** It is the library's own. */
  readonly isFolded?: true;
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
  /** More frames lie between the last of `frames` and the mark than an event shows. */
  readonly isCut?: true;
  /** The mark is the library's own. Its frames may still be the program's. */
  readonly isFolded?: true;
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
  /** A call of the library's that is no operation, such as `fork`, `sleep` or the jump of a `callCC`. */
  | { readonly kind: "call"; readonly name: string; readonly args: readonly string[] }
  /** The event's `fiber` starts, or goes on. `time` is in milliseconds from the start of the run. */
  | { readonly kind: "switch"; readonly time: number }
  | { readonly kind: "wait"; readonly waitsFor: string }
  /** Nothing can wake any fiber, so all are about to be cancelled. Each of `waits` says what one waits for. */
  | { readonly kind: "deadlock"; readonly waits: readonly string[] }
  /** The event's `fiber` has given `value`, or has been unwound. */
  | { readonly kind: "end"; readonly value?: string }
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
  /** How many prompts and other marks the step stands on, without the folded ones. */
  readonly depth?: number;
  /** The library took this step for itself. `formatTrace` leaves it out. */
  readonly isFolded?: true;
  /** For a step of `eff-vm/control`: what the program called, such as `shift` or `reset`, and the name of its prompt. */
  readonly operator?: { readonly name: string; readonly prompt: string };
  /** The name of the fiber in which it happened. */
  readonly fiber?: string;
  /** What resumptions have given to their callers since the step before, innermost first. */
  readonly gave?: readonly { readonly branch: number; readonly value: string }[];
  readonly stack: TraceStack;
  /** Which prompt serves each effect, innermost first. */
  readonly targets: readonly { readonly effect: string; readonly prompt: number }[];
};
