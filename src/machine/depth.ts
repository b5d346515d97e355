import type { Step } from "./computation.js";
import { discardStep, resumeStep } from "./continuation.js";
import { controlBodyStep } from "./controls.js";
import { resumeFinalizer } from "./finalizers.js";
import { depthLimitReached } from "./errors.js";
import { Frame, splicedFrames } from "./frames.js";
import { isRoot, PROMPT, type Segment } from "./segments.js";
import { registers } from "./suspension.js";

export const DEFAULT_MAX_DEPTH = 2_100_000;

export interface DepthGauge {
  readonly maxDepth: number;
  /** How much the stack may grow before it is measured again. */
  allowance: number;
  /** How many steps in a row have put the measuring off. */
  postponed: number;
}

/** Measuring once early shows V8 that path before it compiles the loop, which it would otherwise have to do again. */
export const FIRST_ALLOWANCE = 1000;

/** A recursion may have no safe step at all, and has to be stopped too. */
const MAX_POSTPONED = 100;

/** A scoped operation takes three segments (clause, `locally`, prompt), and counts as one level. */
const SEGMENTS_PER_LEVEL = 3;

/**
 * A step is safe if all that the program has left to do is on the stack under it. Only then does measuring see the whole,
 * and only then can the error take the step's place without losing a finalizer.
 */
function isSafe(top: Segment, step: Step, firstOperand: unknown): boolean {
  const holdsContinuation = step === controlBodyStep || step === resumeStep || step === discardStep;
  const holdsFinalizer = firstOperand instanceof Frame || top.frames?.resume === resumeFinalizer;
  const startsRun = isRoot(top) && top.frames === null;
  return !holdsContinuation && !holdsFinalizer && !startsRun;
}

/**
 * Called before a step if `isDueToMeasure`, by the loop and by the tracer's. It walks the whole stack, so it is not due
 * again before an eighth of the limit has been added.
 */
export function checkDepth(top: Segment, step: Step, firstOperand: unknown, gauge: DepthGauge): void {
  if (!isSafe(top, step, firstOperand) && gauge.postponed++ < MAX_POSTPONED) return;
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
