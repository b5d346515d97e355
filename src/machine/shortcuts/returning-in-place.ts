/*
 * Note [Returning in place]
 *
 * Equals: the rule resume, followed by a loop in place: see Note [Loops in place].
 * Applies: when a slice that has its prompt is resumed with a value, and there is room for such a loop.
 * Gains: the suspension that would carry the value, and for most resumptions the trampoline too. The frames at the hole are
 * run here, and a loop in place takes over only if they leave something else to do.
 */
import { isDueToMeasure } from "../diagnostics/depth.js";
import { isDueToStartAfresh, startAfresh } from "../fresh-starts.js";
import { returnStep, type Operand, type Step } from "../kernel/computation.js";
import { RETURN } from "../kernel/frames.js";
import { hooks } from "../kernel/hooks.js";
import { controlBodyStep, exitStep, resumeStep } from "../kernel/primitives.js";
import type { Prompt, Segment } from "../kernel/segments.js";
import { beforeResumption, copyAbove, copyPrompt, type Slice } from "../kernel/slices.js";
import { isSuspended, registers, suspend, SUSPENDED } from "../kernel/suspension.js";
import { raise, unwindStep } from "../kernel/unwinding.js";
import { abortsFreely } from "./free-aborts.js";
import { CALLS_PER_LOOP, loopInPlace, mayLoopInPlace } from "./loops-in-place.js";
import { sliceBodyStep } from "./passing-slices.js";
import { isCaptured, spareCaptures } from "./resuming-once.js";
import { RETURNING_IN_PLACE } from "./switches.js";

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
  if (isDueToStartAfresh(room)) return startAfresh(base, resumeInPlace, slice, step, operand);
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
