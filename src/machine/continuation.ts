import { Computation, execute, requireEff, returnStep, throwStep, type Step } from "./computation.js";
import type { Controls } from "./controls.js";
import { badArgument } from "./checks.js";
import { splice } from "./frames.js";
import { BOUNDARY, CLAUSE, copySegment, freshId, popSegment, segment, WATCH } from "./segments.js";
import type { Prompt, Segment } from "./segments.js";
import { save, suspend, SUSPENDED, type Suspended } from "./suspension.js";
import { LOST_TARGETS } from "./targets.js";
import { unwindTo } from "./unwinding.js";

/** Segments lifted off the stack. They never run again: each resumption runs copies. */
export interface Slice {
  /** The outermost segment. Each one's `parent` leads inwards, and the innermost leads to itself. */
  readonly prompt: Prompt;
  /** False after `control0`: the frames on the prompt belong to the slice, but the prompt does not. */
  readonly keepsPrompt: boolean;
  /** The clause in which the hole is, and whether its mark is in the slice: see `runClause`. */
  readonly h: Controls;
  readonly hasClauseMark: boolean;
}

export interface Continuation {
  (value: unknown): Computation;
  continueWith(m: unknown): Computation;
  throw(error: unknown): Computation;
  discard(): Computation;
}

/** Takes the segments from `top` down to `prompt`. Their last frames arrive as the JavaScript stack unwinds. */
export function capture(
  top: Segment,
  prompt: Prompt,
  keepsPrompt: boolean,
  h: Controls,
  hasClauseMark: boolean,
): Continuation {
  for (let inner = top, mark = top; ;) {
    const outer = popSegment(mark);
    // With these two links gone, the slice keeps nothing of the old stack alive.
    mark.parent = inner;
    mark.targets = LOST_TARGETS;
    if (mark === prompt) break;
    inner = mark;
    mark = outer;
  }
  return continuation({ prompt, keepsPrompt, h, hasClauseMark });
}

/** Puts a copy of `slice` on `base`, and suspends to run `step` at its hole. */
function reinstall(base: Segment, slice: Slice, step: Step, operand: unknown): Suspended {
  let original: Segment = slice.prompt;
  let top = slice.keepsPrompt ? copySegment(base, original) : base;
  while (original.parent !== original) {
    original = original.parent;
    top = copySegment(top, original);
  }
  suspend(top, step, operand);
  return slice.keepsPrompt || slice.prompt.frames === null
    ? SUSPENDED
    : save(base, splice(slice.prompt.frames));
}

export function resumeStep(
  top: Segment,
  _room: number,
  slice: Slice,
  step: Step,
  operand: unknown,
): Suspended {
  for (let mark: Segment = slice.prompt; mark.parent !== mark;) {
    mark = mark.parent;
    if (mark.kind === WATCH) step = mark.subject.resuming?.(mark, step) ?? step;
  }
  return reinstall(top, slice, step, operand);
}

export function discardStep(top: Segment, _room: number, slice: Slice): Suspended {
  const boundary = segment(BOUNDARY, top, null, null, freshId());
  return reinstall(boundary, slice, unwindTo, boundary);
}

/** Outermost first. */
export function segmentsOf(slice: Slice): Segment[] {
  const segments: Segment[] = [slice.prompt];
  for (let mark: Segment = slice.prompt; mark.parent !== mark; mark = mark.parent) segments.push(mark.parent);
  return segments;
}

function continuation(slice: Slice): Continuation {
  const k = (value: unknown): Computation => new Computation(resumeStep, slice, returnStep, value);
  k.continueWith = continueWith;
  k.throw = throwInto;
  k.discard = discard;
  return k;
}

/** The methods are shared, not closures, to keep a capture cheap. They get the slice back by calling `k`. */
export function sliceOf(k: unknown, method: string): Slice {
  if (typeof k !== "function") throw badArgument(`The k of k.${method}(x)`, "a continuation", k);
  const { a: slice } = k(undefined);
  return slice;
}

function continueWith(this: unknown, m: unknown): Computation {
  const slice = sliceOf(this, "continueWith");
  const { h } = slice;
  // `h` is alive in `m`, so the clause gets its mark now if it went without.
  const atHole: Step = (top, room, body) =>
    execute(slice.hasClauseMark ? top : segment(CLAUSE, top, h.operation.effect, h), room, body);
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
