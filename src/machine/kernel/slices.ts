/*
 * A slice is the part of the stack that a capture has lifted off. Its segments never run again: each resumption runs
 * copies, which share their frames. So both cost as much as there are marks, however many frames sit on them.
 */
import type { Computation, Operand, Step } from "./computation.js";
import type { Controls, Operation } from "./handlers.js";
import { hooks } from "./hooks.js";
import { newPrompt, popSegment, PROMPT, segment, WATCH } from "./segments.js";
import type { Prompt, Segment, WatchMark } from "./segments.js";

export class Slice {
  /** True until a capture has seen that there is no watch mark in it. */
  mayBeWatched = true;
  /** For whoever watches resumptions. */
  memo: Operand = null;

  constructor(
    /** The outermost segment. Each one's `parent` leads inwards, and the innermost has none. */
    readonly prompt: Prompt,
    /** False after `control0`: the frames on the prompt belong to the slice, but the prompt does not. */
    readonly keepsPrompt: boolean,
    /** The operation whose clause has captured it, the `h` of that clause, and whether its mark is in the slice. */
    readonly operation: Operation,
    readonly h: Controls | null,
    readonly hasClauseMark: boolean,
  ) {}
}

/** The subject of a watch mark, such as that of a `bracket` or a `dynamicWind`. */
export interface Watcher {
  /** What has to run before a capture from `top` to `prompt` may cross `mark`, if anything. */
  beforeCapture?(mark: WatchMark, top: Segment, prompt: Segment): Computation | undefined;
  /** Its mark has been captured. */
  captured?(): void;
  /** `mark` has been captured, or the trampoline has popped it. */
  left?(mark: WatchMark): void;
  /** Gives the step to run at the hole in place of `next`, or throws if `mark` may not be resumed. */
  resuming?(mark: WatchMark, next: Step): Step;
  /** A resumption has put `mark`, a copy, on the stack. */
  entered?(mark: WatchMark): void;
}

/** What the watchers down to `prompt` want to run before they are captured. Nearly always it is nothing. */
export function beforeCapture(top: Segment, prompt: Prompt): Computation | undefined {
  let detour;
  for (let mark = top; mark.depth > prompt.depth && detour === undefined; mark = mark.parent) {
    if (mark.kind === WATCH) detour = mark.subject.beforeCapture?.(mark, top, prompt);
  }
  return detour;
}

/** Takes the segments from `top` down to the slice's prompt. Their last frames arrive as the JavaScript stack unwinds. */
export function capture(top: Segment, slice: Slice): void {
  slice.mayBeWatched = false;
  detach(slice.prompt, top.depth === slice.prompt.depth ? null : detachAbove(top, slice));
}

/** Takes the segments above the prompt, and gives the lowest of them. */
function detachAbove(top: Segment, slice: Slice): Segment | null {
  hooks.onWideCapture?.(slice);
  let inner = null;
  for (let mark = top; mark.depth > slice.prompt.depth;) {
    if (mark.kind === WATCH) {
      slice.mayBeWatched = true;
      mark.subject.captured?.();
    }
    const outer = popSegment(mark);
    detach(mark, inner);
    inner = mark;
    mark = outer;
  }
  return inner;
}

/** Turns the link of `mark` round. With its targets gone too, it keeps nothing of the old stack alive. */
function detach(mark: Segment, inner: Segment | null): void {
  // As at the root, the type leaves out the `null` that ends the list.
  mark.parent = inner as Segment;
  mark.outer = mark.memo = null;
  mark.index = 0;
}

/** Tells the watchers that `slice` is about to be resumed by `step`, and gives the step that they want run instead. */
export function beforeResumption(slice: Slice, step: Step): Step {
  hooks.onResume?.(slice);
  for (let mark: Segment = slice.prompt; slice.mayBeWatched && mark.parent !== null;) {
    mark = mark.parent;
    if (mark.kind === WATCH) step = mark.subject.resuming?.(mark, step) ?? step;
  }
  return step;
}

/** A copy of the captured prompt `original`, on top of `base`. */
export function copyPrompt(base: Segment, { subject, kept, id, frames }: Prompt): Prompt {
  const copy = newPrompt(base, subject, kept, id);
  copy.frames = frames;
  return copy;
}

/** Copies the segments that the captured `original` has above it onto `top`, and gives the innermost. */
export function copyAbove(original: Segment, top: Segment): Segment {
  while (original.parent !== null) {
    original = original.parent;
    top = original.kind === PROMPT ? copyPrompt(top, original) : copyMark(top, original);
  }
  return top;
}

function copyMark(base: Segment, { kind, subject, kept, id, frames }: Exclude<Segment, Prompt>): Segment {
  const copy: Segment = segment(kind, base, subject, kept, id);
  copy.frames = frames;
  if (copy.kind === WATCH) copy.subject.entered?.(copy);
  return copy;
}
