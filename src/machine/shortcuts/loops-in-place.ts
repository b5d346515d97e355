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
import type { Handler } from "../kernel/handlers.js";
import { controlBodyStep, exitStep, freshPrompt } from "../kernel/primitives.js";
import { isRoot, type Prompt, type Segment } from "../kernel/segments.js";
import { isSuspended, registers, SUSPENDED } from "../kernel/suspension.js";
import { trampoline } from "../kernel/trampoline.js";
import { executeUnder, unwindStep } from "../kernel/unwinding.js";
import { abortsFreely } from "./free-aborts.js";
import { sliceBodyStep } from "./passing-slices.js";
import { LOOPS_IN_PLACE } from "./switches.js";

/** With less room, the code under a trampoline would do little but suspend. */
const ROOM_FOR_A_LOOP = 200;
export const CALLS_PER_LOOP = 6;

export function mayLoopInPlace(room: number): boolean {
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
export function loopInPlace(
  base: Segment,
  room: number,
  prompt: Prompt,
  top: Segment,
  value: unknown,
): unknown {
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
