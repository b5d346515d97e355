/*
 * Note [Loops in place]
 *
 * A capture or an abort needs only the frames above its prompt. So the steps that put a prompt on the stack, `handle`
 * and a resumption, run a loop of their own for the segments from that prompt up, and whatever called them stays on
 * the JavaScript stack. Such a loop is only a short cut. Whenever it gives up, the suspension goes on outwards.
 */
import { returnStep, type Computation, type Step } from "./computation.js";
import { controlBodyStep } from "./controls.js";
import { checkDepth, type DepthGauge } from "./depth.js";
import { RETURN } from "./frames.js";
import { leavePrompt } from "./handler.js";
import {
  BOUNDARY,
  copyAbove,
  copyPrompt,
  isRoot,
  popSegment,
  PROMPT,
  segment,
  type Prompt,
  type Segment,
} from "./segments.js";
import { stepping } from "./stepping.js";
import { isSuspended, clearRegisters, MAX_NESTING, registers, suspend, SUSPENDED } from "./suspension.js";
import { report } from "./trail.js";
import { abortsFreely, raise, unwindStep } from "./unwinding.js";

/** The settings of a run. An asynchronous run enters the loop many times with the same one. */
export interface Run extends DepthGauge {
  readonly replay: boolean;
  /** When it began, by the count of ids. */
  readonly start: number;
}

/** The innermost run that is under way. */
export const current: { run: Run | null } = { run: null };

export function runLoop(m: Computation, run: Run): unknown {
  const outerRun = current.run;
  current.run = run;
  try {
    const root = segment(BOUNDARY, null, null);
    suspend(root, m.step, m.a, m.b, m.c);
    return stepping.loop === null ? loop(root, MAX_NESTING, root, SUSPENDED) : stepping.loop(run);
  } catch (error) {
    throw report(error, run.start);
  } finally {
    current.run = outerRun;
    clearRegisters();
  }
}

/**
 * Goes on from `value`, which has arrived at `top`, until `bottom` has nothing left to do. It gives `SUSPENDED` if the
 * next step belongs under `bottom`.
 */
function loop(bottom: Segment, room: number, top: Segment, value: unknown): unknown {
  for (;;) {
    try {
      if (isSuspended(value)) {
        // `suspend` has just set these, in a run.
        const step = registers.step as Step;
        const run = current.run as Run;
        top = registers.top as Segment;
        if (top.depth < bottom.depth) return SUSPENDED;
        if (step === unwindStep && abortsFreely(bottom)) return SUSPENDED;
        if (isDueToMeasure()) {
          if (run.maxDepth < HIGH_DEPTH_LIMIT && !isRoot(bottom)) return SUSPENDED;
          checkDepth(top, step, registers.a, run);
        }
        value = step(top, room, registers.a, registers.b, registers.c);
      } else if (top.frames !== null) {
        const frame = top.frames;
        top.frames = frame.next;
        value = frame.resume(top, room, frame, value, RETURN);
      } else if (top.depth === bottom.depth) {
        return value;
      } else {
        const finished = top;
        top = popSegment(finished);
        if (finished.kind === PROMPT) value = leavePrompt(top, room, finished, value);
      }
    } catch (error) {
      value = raise(top, error, bottom);
      if (value === null) throw error;
    }
  }
}

/** An inner loop cannot count the frames that are still on the JavaScript stack, which matters only to a lower limit. */
const HIGH_DEPTH_LIMIT = 100 * MAX_NESTING;

/** With less room, the code under a loop would do little but suspend. */
const ROOM_FOR_A_LOOP = 200;
const CALLS_PER_LOOP = 6;

export function mayLoopInPlace(room: number): boolean {
  return room >= ROOM_FOR_A_LOOP;
}

export function isDueToMeasure(): boolean {
  return registers.growth > (current.run as Run).allowance;
}

/** Goes on from `value`, which has arrived at `top`, and then leaves `prompt`: see Note [Loops in place]. */
export function finishInPlace(
  base: Segment,
  room: number,
  prompt: Prompt,
  top: Segment,
  value: unknown,
): unknown {
  room -= CALLS_PER_LOOP;
  value = loop(prompt, room, top, value);
  if (!isSuspended(value)) return leavePrompt(base, room, prompt, value);
  if (registers.step === unwindStep && abortsFreely(prompt)) return registers.c;
  if ((registers.top as Segment).depth !== base.depth) return SUSPENDED;
  // Unlike some others, these two steps do not need the frames of `base` to be saved.
  if (registers.step === controlBodyStep)
    return controlBodyStep(base, room, registers.a, registers.b, registers.c);
  return registers.step === returnStep ? registers.a : SUSPENDED;
}

/**
 * Copies the captured prompt `original`, and the segments above it, onto `base`, and gives `value` to their frames. It repeats
 * the commonest cases of `finishInPlace`, because a further call costs a resumption a few per cent of its time.
 */
export function returnInPlace(base: Segment, room: number, original: Prompt, value: unknown): unknown {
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
      ? leavePrompt(base, room, prompt, value)
      : finishInPlace(base, room, prompt, top, value);
  const { step } = registers;
  if (step === unwindStep) {
    if (abortsFreely(prompt)) return registers.c;
  } else if ((registers.top as Segment).depth === base.depth) {
    if (step === controlBodyStep) return controlBodyStep(base, room, registers.a, registers.b, registers.c);
    if (step === returnStep) return registers.a;
  }
  return finishInPlace(base, room, prompt, top, value);
}
