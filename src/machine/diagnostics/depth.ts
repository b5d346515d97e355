/* The depth limit, which stops a recursion with no end before it uses up memory. */
import type { Step } from "../kernel/computation.js";
import { resumeFinalizer } from "../kernel/finalizers.js";
import { Frame, splicedFrames } from "../kernel/frames.js";
import { controlBodyStep } from "../kernel/primitives.js";
import { isRoot, PROMPT, type Segment } from "../kernel/segments.js";
import { Slice } from "../kernel/slices.js";
import { registers } from "../kernel/suspension.js";
import { current, FULL_ROOM, type Run } from "../runs.js";
import { DepthLimitError } from "./errors.js";

export const DEFAULT_MAX_DEPTH = 2_100_000;

/** Measuring once early shows V8 that path before it compiles the trampoline, which it would otherwise have to do again. */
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
  const holdsContinuation = step === controlBodyStep || firstOperand instanceof Slice;
  const holdsFinalizer = firstOperand instanceof Frame || top.frames?.resume === resumeFinalizer;
  const startsRun = isRoot(top) && top.frames === null;
  return !holdsContinuation && !holdsFinalizer && !startsRun;
}

/** Only a step of a run asks. */
function currentRun(): Run {
  return current.run as Run;
}

export function isDueToMeasure(): boolean {
  return registers.growth > currentRun().allowance;
}

/** Whether the limit is so low that the frames which are still on the JavaScript stack matter. */
export function isMeasuredExactly(): boolean {
  return currentRun().maxDepth < 100 * FULL_ROOM;
}

/**
 * A trampoline calls this before a step, if `isDueToMeasure`. It walks the whole stack, so it is not due again before an
 * eighth of the limit has been added.
 */
export function measureDepth(top: Segment, step: Step, firstOperand: unknown): void {
  const run = currentRun();
  if (!isSafe(top, step, firstOperand) && run.postponed++ < MAX_POSTPONED) return;
  const { maxDepth } = run;
  const left = maxDepth - depthOf(top, maxDepth);
  registers.growth = run.postponed = 0;
  // After a failure the finalizers may run, however deep they are.
  run.allowance = left < 0 ? maxDepth : Math.max(left, maxDepth >> 3);
  if (left >= 0) return;
  throw new DepthLimitError(
    `The stack is more than ${maxDepth} calls deep. End the recursion, or raise maxDepth in the options of the run.`,
  );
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
