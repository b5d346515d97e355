import type { Step } from "./computation.js";
import { RETURN } from "./frames.js";
import { exitStep } from "./primitives.js";
import { popSegment, PROMPT, type Segment } from "./segments.js";
import { isSuspended, registers, SUSPENDED } from "./suspension.js";
import { raise } from "./unwinding.js";

/** Asked before each suspended step. It may throw in the step's place, or refuse it, which leaves it in the registers. */
export type MayRun = (top: Segment, step: Step, bottom: Segment) => boolean;

/** Goes on from `value`, which has arrived at `top`, until `bottom` has nothing left to do. */
export function trampoline(
  bottom: Segment,
  room: number,
  top: Segment,
  value: unknown,
  mayRun: MayRun,
): unknown {
  for (;;) {
    try {
      if (isSuspended(value)) {
        // Run the step that was asked for. `suspend` has just set these.
        const step = registers.step as Step;
        top = registers.top as Segment;
        if (!mayRun(top, step, bottom)) return SUSPENDED;
        value = step(top, room, registers.a, registers.b, registers.c);
      } else if (top.frames !== null) {
        // Give the value to the next frame.
        const frame = top.frames;
        top.frames = frame.next;
        value = frame.resume(top, room, frame, value, RETURN);
      } else if (top.depth === bottom.depth) {
        return value;
      } else {
        // The segment has no frames left, so leave it.
        const left = top;
        top = popSegment(left);
        if (left.kind === PROMPT) value = exitStep(top, room, left, value);
      }
    } catch (error) {
      value = raise(top, error, bottom);
      if (value === null) throw error;
    }
  }
}
