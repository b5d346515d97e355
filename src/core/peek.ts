/*
 * Note [Peeking]
 *
 * A peek copies the marks of a slice as a resumption does, but none of its frames, so no code of `k` can run. The copies
 * stand on a boundary, and `m` ends with an abort to that, so no exit handler runs either. What a prompt keeps is in the
 * copy. A watch mark is told that it has been entered only if it has a `forPeek`.
 */
import { atSendSite, requireContinuation } from "../machine/continuation.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import { Computation, execute, type Step } from "../machine/kernel/computation.js";
import { Frame } from "../machine/kernel/frames.js";
import { BOUNDARY, freshId, isRoot, newPrompt, PROMPT, segment, WATCH } from "../machine/kernel/segments.js";
import type { Segment } from "../machine/kernel/segments.js";
import { Slice } from "../machine/kernel/slices.js";
import { suspend } from "../machine/kernel/suspension.js";
import { unwindTo } from "../machine/kernel/unwinding.js";
import { segmentsOf } from "../machine/walks.js";
import { FIBER_EFFECT_ID } from "./effect.js";
import { keeperOf } from "./keeping.js";
import type { Continuation } from "./types.js";

/** The computation of a `peek` has no result to give, because a handler in the continuation has ended it or kept it. */
export class PeekError extends Error {
  override readonly name = "PeekError";
}

/**
 * Runs `m` with the handlers that stand at the hole of `k`, and then those around the `peek`, and gives its result. It
 * resumes nothing, runs no finalizer of `k`, and leaves `k` as it was.
 *
 * The type of `k` does not say which handlers it holds. An effect of `m` stays in the row only if `k` is known to send it out.
 */
export function peek<A, F, B, R, E, Handled>(
  k: Continuation<B, R, E, Handled>,
  m: Eff<A, F>,
): Eff<A, Extract<F, E>> {
  const slice = requireContinuation(k, "The first argument of peek");
  return new Computation(peekStep, slice, requireEff(m, "The second argument of peek"));
}

function peekStep(base: Segment, _room: number, slice: Slice, m: Computation): unknown {
  const boundary: Segment = segment(BOUNDARY, base, null, slice, freshId());
  const originals = segmentsOf(slice);
  // After `control0` the frames on the prompt belong to the slice, but the prompt does not.
  const framesUnder = slice.keepsPrompt ? null : slice.prompt.frames;
  if (!slice.keepsPrompt) originals.shift();
  boundary.frames = new Frame(resumeStop, framesUnder, originals[0]);

  const { id } = boundary;
  const keepers = originals.flatMap((original) => keeperOf(original) ?? []);
  const detached = (result: unknown): unknown =>
    keepers.reduceRight((value, keeper) => keeper.detach(value), result);
  const leave = (result: unknown): Computation => new Computation(leaveStep, id, detached(result));
  let step: Step = (top, room) => execute(top, room, new Computation(atSendSite(slice), m).flatMap(leave));
  let top: Segment = boundary;
  for (const [index, original] of originals.entries()) {
    top = standIn(top, original);
    top.frames = new Frame(resumeStop, original.frames, originals[index + 1]);
    if (top.kind !== WATCH) continue;
    step = top.subject.resuming?.(top, step) ?? step;
    top.subject.entered?.(top);
  }
  return suspend(top, step);
}

const UNWATCHED = { subject: {}, kept: undefined };

function standIn(base: Segment, original: Segment): Segment {
  if (original.kind === WATCH) {
    const { subject, kept } = original.subject.forPeek?.(original) ?? UNWATCHED;
    return segment(WATCH, base, subject, kept, original.id);
  }
  const { kind, subject, kept, id } = original;
  if (kind !== PROMPT) return segment(kind, base, subject, kept, id);
  // With the prompt of a fiber, a wait in `m` would park a fiber of `k`.
  const isFiber = subject.effect.id === FIBER_EFFECT_ID;
  return isFiber ? segment(WATCH, base, UNWATCHED.subject) : newPrompt(base, subject, kept, id);
}

function leaveStep(top: Segment, room: number, boundaryId: number, value: unknown): unknown {
  for (let mark = top; !isRoot(mark); mark = mark.parent)
    if (mark.id === boundaryId) return unwindTo(top, room, mark, value);
  throw new PeekError("A handler has kept the computation of a peek, and resumed it outside that peek.");
}

/** It stands for the frames of one segment. A value comes to it only from the handler above, whose answer that is. */
export function resumeStop(_top: Segment, _room: number, { b: above }: Frame): never {
  const handler = above?.kind === PROMPT ? `The handler of ${above.subject.effect.name}` : "A handler";
  throw new PeekError(
    `${handler} in the continuation has ended the computation of a peek, so the peek has no result. ` +
      "To see such an outcome, handle that effect inside the computation.",
  );
}

/** The continuation that is being looked into, if `mark` is the boundary of a peek. */
export function peekedAt(mark: Segment): Slice | null {
  return mark.kind === BOUNDARY && mark.kept instanceof Slice ? mark.kept : null;
}

/** The frames of the continuation that `frame` stands for in a peek, if it does. */
export function peekedFrames(frame: Frame): Frame | null {
  return frame.resume === resumeStop ? frame.a : null;
}
