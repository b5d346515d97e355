import { INSPECT } from "../support/inspect.js";
import {
  Computation,
  execute,
  requireEff,
  returnStep,
  throwStep,
  type Operand,
  type Step,
} from "./computation.js";
import { Controls } from "./controls.js";
import { badArgument } from "./checks.js";
import { operationName } from "./errors.js";
import { splice } from "./frames.js";
import type { Operation } from "./handler.js";
import { finishInPlace, mayLoopInPlace, returnInPlace } from "./loop.js";
import { BOUNDARY, CLAUSE, copyAbove, copyPrompt, freshId, popSegment, segment, WATCH } from "./segments.js";
import type { Prompt, Segment } from "./segments.js";
import { stepping } from "./stepping.js";
import { registers, save, suspend, SUSPENDED } from "./suspension.js";
import { unwindTo } from "./unwinding.js";

/** Segments lifted off the stack. They never run again: each resumption runs copies. */
export class Slice {
  /** For `stepping.onResume`, which would spend most of its time in a `WeakMap`. */
  noted: Operand = null;
  /** Whether it has been captured with its prompt, and has no watcher to ask before a resumption. */
  isPlain = false;

  constructor(
    /** The outermost segment. Each one's `parent` leads inwards, and the innermost has none. */
    readonly prompt: Prompt,
    /** False after `control0`: the frames on the prompt belong to the slice, but the prompt does not. */
    readonly keepsPrompt: boolean,
    /** The clause in which the hole is. It may have gone without its `h` or its mark: see Note [Kinds of clause]. */
    readonly operation: Operation,
    readonly h: Controls | null,
    readonly hasClauseMark: boolean,
  ) {}
}

export interface Continuation {
  (value: unknown): Computation;
  continueWith(m: unknown): Computation;
  throw(error: unknown): Computation;
  discard(): Computation;
}

/** Takes the segments from `top` down to the slice's prompt. Their last frames arrive as the JavaScript stack unwinds. */
export function capture(top: Segment, slice: Slice): Slice {
  const { prompt } = slice;
  slice.isPlain = slice.keepsPrompt;
  detach(prompt, top.depth === prompt.depth ? null : detachAbove(top, slice));
  return slice;
}

/** Takes the segments above the prompt, and gives the lowest of them. */
function detachAbove(top: Segment, slice: Slice): Segment | null {
  registers.captured = slice;
  let inner = null;
  for (let mark = top; mark.depth > slice.prompt.depth;) {
    if (mark.kind === WATCH) {
      slice.isPlain = false;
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
  mark.outer = mark.links = null;
  mark.index = 0;
}

const MOST_SPARED = 4096;

/** Puts a copy of `slice` on `base`, and runs `step` at its hole. */
function reinstall(
  base: Segment,
  room: number,
  { prompt, keepsPrompt }: Slice,
  step: Step,
  operand: unknown,
): unknown {
  if (!keepsPrompt) {
    suspend(copyAbove(prompt, base), step, operand);
    return prompt.frames === null ? SUSPENDED : save(base, splice(prompt.frames));
  }
  if (step === returnStep && mayLoopInPlace(room)) return returnInPlace(base, room, prompt, operand);
  const copy = copyPrompt(base, prompt);
  const top = copyAbove(prompt, copy);
  suspend(top, step, operand);
  if (mayLoopInPlace(room)) return finishInPlace(base, room, copy, top, SUSPENDED);
  // This suspension saves the frames of `base`: see Note [Resuming once] in runtime/resuming-once.ts.
  copy.capturesToSpare = MOST_SPARED;
  return SUSPENDED;
}

export function resumeStep(top: Segment, room: number, slice: Slice, step: Step, operand: unknown): unknown {
  return step === returnStep
    ? resume(top, room, slice, operand)
    : resumeWithStep(top, room, slice, step, operand);
}

/** Resumes `slice` with a value. It is kept small, so that V8 inlines it. */
export function resume(top: Segment, room: number, slice: Slice, value: unknown): unknown {
  return slice.isPlain === true && mayLoopInPlace(room) && stepping.onResume === null
    ? returnInPlace(top, room, slice.prompt, value)
    : resumeWithStep(top, room, slice, returnStep, value);
}

function resumeWithStep(top: Segment, room: number, slice: Slice, step: Step, operand: unknown): unknown {
  // The body is running before its capture: see Note [Resuming once].
  if (!isCaptured(slice)) return suspend(top, resumeStep, slice, step, operand);
  if (stepping.onResume !== null) stepping.onResume(slice);
  for (let mark: Segment = slice.prompt; mark.parent !== null;) {
    mark = mark.parent;
    if (mark.kind === WATCH) step = mark.subject.resuming?.(mark, step) ?? step;
  }
  return reinstall(top, room, slice, step, operand);
}

function isCaptured({ prompt }: Slice): boolean {
  return prompt.parent === null || prompt.parent.depth > prompt.depth;
}

export function discardStep(top: Segment, _room: number, slice: Slice): unknown {
  const boundary = segment(BOUNDARY, top, null, null, freshId());
  return reinstall(boundary, 0, slice, unwindTo, boundary);
}

/** Outermost first. */
export function segmentsOf(slice: Slice): Segment[] {
  const segments: Segment[] = [slice.prompt];
  for (let mark: Segment = slice.prompt; mark.parent !== null; mark = mark.parent) segments.push(mark.parent);
  return segments;
}

export function continuation(slice: Slice): Continuation {
  const k = (value: unknown): Computation => resumption(slice, value);
  k.continueWith = continueWith;
  k.throw = throwInto;
  k.discard = discard;
  k.toString = k[INSPECT] = print;
  return k;
}

/** Apart from `k`, in which V8 would have to load and check each of these names. */
export function resumption(slice: Slice, value: unknown): Computation {
  return new Computation(resumeStep, slice, returnStep, value);
}

/** The methods are shared, not closures, to keep a capture cheap. They get the slice back by calling `k`. */
export function sliceOf(k: unknown, method: string): Slice {
  if (typeof k !== "function") throw badArgument(`The k of k.${method}(x)`, "a continuation", k);
  const { a: slice } = k(undefined);
  return slice;
}

function print(this: unknown): string {
  return `Continuation(after ${operationName(sliceOf(this, "toString").operation)})`;
}

function continueWith(this: unknown, m: unknown): Computation {
  const slice = sliceOf(this, "continueWith");
  const h = slice.h ?? new Controls(slice.operation, slice.prompt.id);
  // `h` is alive in `m`, so the clause gets its mark now if it went without.
  const atHole: Step = (top, room, body) =>
    execute(slice.hasClauseMark ? top : segment(CLAUSE, top, h.operation, h), room, body);
  return new Computation(
    resumeStep,
    slice,
    atHole,
    h.locally(requireEff(m, "The argument of k.continueWith")),
  );
}

function throwInto(this: unknown, error: unknown): Computation {
  return new Computation(resumeStep, sliceOf(this, "throw"), throwStep, error);
}

function discard(this: unknown): Computation {
  // A finalizer may abort to a handler in the slice, whose result then arrives here.
  return new Computation(discardStep, sliceOf(this, "discard")).map(() => undefined);
}
