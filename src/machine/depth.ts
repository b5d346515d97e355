import type { Step } from "./computation.js";
import { controlBodyStep } from "./controls.js";
import { depthLimitReached } from "./errors.js";
import { Frame, splicedFrames } from "./frames.js";
import { isRoot, PROMPT, type Segment } from "./segments.js";
import { registers } from "./suspension.js";

export const DEFAULT_MAX_DEPTH = 2_100_000;

export interface DepthGauge {
  readonly maxDepth: number;
  /** How much the stack may grow before it is measured again. */
  allowance: number;
  /** How many bodies of controls in a row have put the measuring off. */
  postponed: number;
}

/** A recursion may do nothing but capture, and has to be stopped too. */
const MAX_POSTPONED = 100;

/** A scoped operation takes three segments (clause, `locally`, prompt), and counts as one level. */
const SEGMENTS_PER_LEVEL = 3;

/** Measuring walks the whole stack, so it is not done again before an eighth of the limit has been added. */
export function checkDepth(top: Segment, next: Step, gauge: DepthGauge): void {
  // The error replaces the next step, so it waits while that holds finalizers: a popped guard, or a new continuation.
  if (registers.a instanceof Frame || (next === controlBodyStep && gauge.postponed++ < MAX_POSTPONED)) return;
  // After a wait the stack is still in a continuation. A loop of waits could have every measuring fall just there.
  if (isRoot(top) && !top.frames) return;
  const { maxDepth } = gauge;
  const left = maxDepth - depthOf(top, maxDepth);
  registers.growth = gauge.postponed = 0;
  // After a failure the finalizers get room to run, however deep they are.
  gauge.allowance = left < 0 ? maxDepth : Math.max(left, maxDepth >> 3);
  if (left < 0) throw depthLimitReached(maxDepth);
}

function depthOf(top: Segment, enough: number): number {
  let frames = 0;
  let prompts = 0;
  const lists: (Frame | null)[] = [top.frames];
  for (let mark = top; !isRoot(mark); mark = mark.parent) {
    if (mark.kind === PROMPT) prompts++;
    lists.push(mark.parent.frames);
  }
  const segments = lists.length;
  while (lists.length > 0 && frames <= enough) {
    for (let frame = lists.pop(); frame; frame = frame.next) {
      const spliced = splicedFrames(frame);
      if (spliced === null) frames++;
      else lists.push(spliced);
    }
  }
  return Math.max(frames, prompts, segments / SEGMENTS_PER_LEVEL);
}
