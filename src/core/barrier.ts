/* The mark under each `perform`. The frames of a plain function stand there, and nothing can capture those. */
import { BarrierError, operationName } from "../machine/diagnostics/errors.js";
import { withMoreFrames } from "../machine/diagnostics/stack-text.js";
import { Computation } from "../machine/kernel/computation.js";
import { CLAUSE, promptOf, WATCH, type Segment } from "../machine/kernel/segments.js";
import type { Watcher } from "../machine/kernel/slices.js";

export const BARRIER: Watcher = {
  beforeCapture: (_mark, _top, prompt) => new Computation(refuseCaptureStep, prompt),
};

/** How many calls of `perform` are under way. It is nearly always none, and then no one need look for a barrier. */
export const barriers = { count: 0 };

/** Whether a capture from `top` to `prompt` would cross a barrier. */
export function isBarred(top: Segment, prompt: Segment): boolean {
  for (let mark = top; barriers.count > 0 && mark.depth > prompt.depth; mark = mark.parent)
    if (mark.kind === WATCH && mark.subject === BARRIER) return true;
  return false;
}

function refuseCaptureStep(top: Segment, _room: number, prompt: Segment): never {
  for (let mark = top; mark.depth > prompt.depth; mark = mark.parent)
    if (mark.kind === CLAUSE && promptOf(mark) === prompt)
      throw barrierError(`The handler of ${operationName(mark.subject)} captures its continuation`);
  throw barrierError(`${senderAt(top)} has to wait`);
}

/** The operation whose clause is running on `top`, for a message. */
export function senderAt(top: Segment): string {
  return top.kind === CLAUSE && !top.subject.effect.isInternal ? operationName(top.subject) : "This perform";
}

/** About how many calls lie between a `perform` and the refusal of its operation. */
const FRAMES_TO_PERFORM = 20;

export function barrierError(problem: string): BarrierError {
  const message =
    `${problem}, but a plain function is in the way, and it cannot be suspended. ` +
    "Do that before or after the call of plain, or put the handler inside perform, " +
    "or write the function as a generator and use yield*.";
  return withMoreFrames(FRAMES_TO_PERFORM, () => new BarrierError(message));
}
