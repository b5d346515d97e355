/* The depth limit, which stops a recursion with no end before it uses up memory. */
import { endedBy } from "../compiled-frames.js";
import type { Step } from "../kernel/computation.js";
import { resumeFinalizer } from "../kernel/finalizers.js";
import { Frame, splicedFrames, type Resume } from "../kernel/frames.js";
import { controlBodyStep } from "../kernel/primitives.js";
import { isRoot, PROMPT, type Segment } from "../kernel/segments.js";
import { Slice } from "../kernel/slices.js";
import { registers } from "../kernel/suspension.js";
import { current, FULL_ROOM, type Run } from "../runs.js";
import { DepthLimitError } from "./errors.js";
import { readHeap } from "./heap.js";

export const DEFAULT_MAX_DEPTH = 2_100_000;

/** Frames may be large, so a run looks at the heap each time that it has made about so many, and at most so many. */
export const LEAST_ALLOWANCE = 1000;
const SHALLOW_ALLOWANCE = 4000;
const MOST_ALLOWANCE = 16_000;

/** A stack with fewer levels is not what fills the heap. */
const SHALLOW = 100;

/** Of the heap that was free when the stack was shallow, a recursion may use this much. The engine needs the rest to collect. */
const HEAP_SHARE = 0.9;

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
 * A trampoline calls this before a step, if `isDueToMeasure`. It walks the whole of a deep stack only if the heap is nearly
 * full, or an eighth of the limit has been added since the last walk.
 */
export function measureDepth(top: Segment, step: Step, firstOperand: unknown): void {
  const run = currentRun();
  if (!isSafe(top, step, firstOperand) && run.postponed++ < MAX_POSTPONED) return;
  const { maxDepth } = run;
  const { growth } = registers;
  registers.growth = run.postponed = 0;
  run.untilWalk -= growth;
  run.allowance = SHALLOW_ALLOWANCE;
  const isDeep = depthOf(top, SHALLOW) > SHALLOW;
  if (!isDeep) run.depth = run.lastHeap = 0;
  const isFull = isDeep && isHeapFull(run, growth);
  let problem;
  if (isFull || run.untilWalk < 0) {
    const depth = depthOf(top, maxDepth);
    if (depth > maxDepth)
      problem = `is more than ${maxDepth} calls deep. End the recursion, or raise maxDepth in the options of the run.`;
    else if (isFull && depth > run.depth + SHALLOW)
      problem = `is ${depth} calls deep, and has nearly filled the heap. End the recursion, or give the program more memory.`;
    // After a failure the finalizers may run, however deep they are.
    run.untilWalk = problem ? maxDepth : Math.max(maxDepth - depth, maxDepth >> 3);
    if (problem || !isFull) run.depth = depth;
    else run.allowance = Math.max(run.allowance, depth >> 3);
  }
  run.allowance = Math.min(run.allowance, run.untilWalk);
  if (!problem) return;
  run.lastHeap = 0;
  throw new DepthLimitError(`The stack ${problem}`);
}

/** It also sets the allowance, so that at the rate of the last `growth` the next look comes in good time. */
function isHeapFull(run: Run, growth: number): boolean {
  const heap = readHeap();
  if (heap === undefined) return false;
  const { used, limit } = heap;
  const isFirst = run.lastHeap === 0;
  const rise = isFirst ? 0 : used - run.lastHeap;
  const least = (run.leastHeap = isFirst ? used : Math.min(run.leastHeap, used));
  run.lastHeap = used;
  const affordable = rise > 0 ? (growth * (limit - used)) / rise / 16 : 0;
  run.allowance = Math.floor(Math.max(LEAST_ALLOWANCE, Math.min(affordable, MOST_ALLOWANCE, 2 * growth)));
  // Garbage that was there before is no fault of this stack.
  return used - least > limit / 16 && (used > least + HEAP_SHARE * (limit - least) || used + rise > limit);
}

/** The frame of a scoped operation that has gone without its two marks, and counts as they would. */
export const resumeScope: Resume = (_top, _room, _frame, value) => value;

/** It stops counting once it has more than `enough`. */
function depthOf(top: Segment, enough: number): number {
  let frames = 0;
  let prompts = 0;
  let segments = 0;
  const lists: (Frame | null)[] = [];
  const isShort = (): boolean => frames <= enough && segments <= enough * SEGMENTS_PER_LEVEL;
  for (let mark: Segment | null = top; mark !== null && isShort(); mark = mark.parent) {
    if (mark.kind === PROMPT) prompts++;
    segments++;
    for (let list: Frame | null | undefined = mark.frames; list !== undefined; list = lists.pop()) {
      for (let frame = list; frame !== null && isShort(); frame = frame.next) {
        const spliced = splicedFrames(frame);
        if (spliced !== null) lists.push(spliced);
        else if (frame.resume === resumeScope) segments += 2;
        else if (endedBy(frame) === undefined) frames++;
      }
    }
  }
  return Math.max(frames, prompts, Math.ceil(segments / SEGMENTS_PER_LEVEL));
}
