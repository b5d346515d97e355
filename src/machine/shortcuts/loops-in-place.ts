/*
 * Note [Loops in place]
 *
 * Equals: the rules install and resume, and the trampoline's work up to the rule exit.
 * Applies: when a `handle` or a resumption puts a prompt on the stack, and there is room for a trampoline above it.
 * Gains: the frames under the prompt. A capture or an abort needs only those above it. So the step runs a trampoline of its
 * own for the segments from the prompt up, and whatever called it stays on the JavaScript stack. Whenever that trampoline
 * gives up, the suspension goes on outwards.
 */
import { isDueToMeasure, isMeasuredExactly, measureDepth } from "../diagnostics/depth.js";
import { returnStep, type Computation, type Operand, type Step } from "../kernel/computation.js";
import { RETURN } from "../kernel/frames.js";
import type { Handler } from "../kernel/handlers.js";
import { hooks } from "../kernel/hooks.js";
import { controlBodyStep, exitStep, freshPrompt, resumeStep } from "../kernel/primitives.js";
import { isRoot, type Prompt, type Segment } from "../kernel/segments.js";
import { beforeResumption, copyAbove, copyPrompt, type Slice } from "../kernel/slices.js";
import { isSuspended, registers, suspend, SUSPENDED } from "../kernel/suspension.js";
import { trampoline } from "../kernel/trampoline.js";
import { executeUnder, raise, unwindStep } from "../kernel/unwinding.js";
import { abortsFreely } from "./free-aborts.js";
import { sliceBodyStep } from "./passing-slices.js";
import { isCaptured, spareCaptures } from "./resuming-once.js";
import { LOOPS_IN_PLACE, RETURNING_IN_PLACE } from "./switches.js";

/** With less room, the code under a trampoline would do little but suspend. */
const ROOM_FOR_A_LOOP = 200;
const CALLS_PER_LOOP = 6;

function mayLoopInPlace(room: number): boolean {
  return LOOPS_IN_PLACE && room >= ROOM_FOR_A_LOOP;
}

export function handleInPlace(
  top: Segment,
  room: number,
  handler: Handler,
  m: Computation,
  kept: unknown,
): unknown {
  const prompt = freshPrompt(top, handler, kept);
  const value = executeUnder(prompt, room, m);
  if (!isSuspended(value)) return exitStep(top, room, prompt, value);
  return mayLoopInPlace(room) ? loopInPlace(top, room, prompt, prompt, value) : value;
}

export function resumeInPlace(
  base: Segment,
  room: number,
  slice: Slice,
  step: Step,
  operand: unknown,
): unknown {
  return step === returnStep
    ? resumeWithValue(base, room, slice, operand)
    : resumeAnySlice(base, room, slice, step, operand);
}

/** It is kept small, so that V8 inlines it. */
export function resumeWithValue(base: Segment, room: number, slice: Slice, value: unknown): unknown {
  const isPlain = slice.mayBeWatched === false && slice.keepsPrompt === true && hooks.onResume === null;
  return RETURNING_IN_PLACE && isPlain && mayLoopInPlace(room)
    ? returnInPlace(base, room, slice.prompt, value)
    : resumeAnySlice(base, room, slice, returnStep, value);
}

function resumeAnySlice(base: Segment, room: number, slice: Slice, step: Step, operand: unknown): unknown {
  if (!isCaptured(slice)) return suspend(base, resumeInPlace, slice, step, operand);
  if (!slice.keepsPrompt) return resumeStep(base, room, slice, step, operand);
  step = beforeResumption(slice, step);
  if (RETURNING_IN_PLACE && step === returnStep && mayLoopInPlace(room))
    return returnInPlace(base, room, slice.prompt, operand);
  const prompt = copyPrompt(base, slice.prompt);
  const top = copyAbove(slice.prompt, prompt);
  suspend(top, step, operand);
  if (mayLoopInPlace(room)) return loopInPlace(base, room, prompt, top, SUSPENDED);
  spareCaptures(prompt);
  return SUSPENDED;
}

/** Whether a trampoline that ends at `bottom` may run `step`, or has to hand it back. */
export function mayRunAbove(top: Segment, step: Step, bottom: Segment): boolean {
  if (top.depth < bottom.depth || (step === unwindStep && abortsFreely(bottom))) return false;
  if (!isDueToMeasure()) return true;
  // It cannot count the frames that are still on the JavaScript stack under it.
  if (!isRoot(bottom) && isMeasuredExactly()) return false;
  measureDepth(top, step, registers.a);
  return true;
}

/** Goes on from `value`, which has arrived at `top`, and then leaves `prompt`, which stands on `base`. */
function loopInPlace(base: Segment, room: number, prompt: Prompt, top: Segment, value: unknown): unknown {
  room -= CALLS_PER_LOOP;
  value = trampoline(prompt, room, top, value, mayRunAbove);
  if (!isSuspended(value)) return exitStep(base, room, prompt, value);
  const { step, a, b, c }: Operand = registers;
  if (step === unwindStep && abortsFreely(prompt)) return c;
  if ((registers.top as Segment).depth !== base.depth) return SUSPENDED;
  // Unlike some others, these steps do not need the frames of `base` to be saved.
  if (step === sliceBodyStep) return sliceBodyStep(base, room, a, b);
  if (step === controlBodyStep) return controlBodyStep(base, room, a, b);
  return step === returnStep ? a : SUSPENDED;
}

/** Copies the captured prompt `original`, and the segments above it, onto `base`, and gives `value` to their frames. */
function returnInPlace(base: Segment, room: number, original: Prompt, value: unknown): unknown {
  const prompt = copyPrompt(base, original);
  const top = original.parent === null ? prompt : copyAbove(original, prompt);
  room -= CALLS_PER_LOOP;
  try {
    // The stack is measured only at a suspension, so this makes one.
    if (isDueToMeasure()) value = suspend(top, returnStep, value);
    else
      for (let frame = top.frames; frame !== null; frame = top.frames) {
        top.frames = frame.next;
        value = frame.resume(top, room, frame, value, RETURN);
        if (isSuspended(value)) break;
      }
  } catch (error) {
    value = raise(top, error, prompt);
    if (value === null) throw error;
  }
  if (!isSuspended(value))
    return top.depth === prompt.depth
      ? exitStep(base, room, prompt, value)
      : loopInPlace(base, room, prompt, top, value);
  const { step, a, b, c }: Operand = registers;
  if (step === unwindStep) {
    if (abortsFreely(prompt)) return c;
  } else if ((registers.top as Segment).depth === base.depth) {
    if (step === sliceBodyStep) return sliceBodyStep(base, room, a, b);
    if (step === controlBodyStep) return controlBodyStep(base, room, a, b);
    if (step === returnStep) return a;
  }
  return loopInPlace(base, room, prompt, top, value);
}
