/*
 * Note [Resuming once]
 *
 * A body such as `(k) => k(x).map(f)` takes the stack off only to put it back, with a frame of its own under the prompt.
 * If the frames of the segment under the prompt are all on the heap, that frame can go straight onto them. They are, once
 * a resumption has had too little room for a loop in place. Such a prompt runs the body before the capture, and has the
 * resumption suspend. If the body has not suspended before then, the operation just answers `x`. If the body does anything
 * else, the capture is made after all. The compiler has seen that the body cannot use `k` a second time.
 *
 * A prompt spares only so many captures in a row. The frame from which the sender was last resumed stays on the JavaScript
 * stack until it suspends, and a cursor in that frame keeps every item that has been read since.
 */
import { returnStep, throwStep } from "../machine/computation.js";
import { capture, continuation, resumeStep, Slice } from "../machine/continuation.js";
import { controlBodyStep } from "../machine/controls.js";
import type { Operation } from "../machine/handler.js";
import { isDueToMeasure } from "../machine/loop.js";
import type { Prompt, Segment } from "../machine/segments.js";
import { isSuspended, registers, suspend, SUSPENDED } from "../machine/suspension.js";

export function mayPutOffCapture(top: Segment, room: number, prompt: Prompt): boolean {
  // A tracer leaves no room, and the depth is measured only at a suspension that reaches a loop.
  return prompt.capturesToSpare > 0 && top.depth === prompt.depth && room > 0 && !isDueToMeasure();
}

/** `control` from `prompt` itself. The body is a compiled step if `isStep`, and otherwise gives an `Eff`. */
export function controlBeforeCapture(
  room: number,
  prompt: Prompt,
  operation: Operation,
  body: unknown,
  isStep: boolean,
): unknown {
  prompt.capturesToSpare--;
  const handleSite = prompt.parent;
  const slice = new Slice(prompt, true, operation, null, false);
  try {
    const result = controlBodyStep(handleSite, room, body, isStep ? slice : continuation(slice), isStep);
    if (!isSuspended(result)) suspend(handleSite, returnStep, result);
    else if (resumesOn(handleSite, slice)) return registers.c;
  } catch (error) {
    suspend(handleSite, throwStep, error);
  }
  capture(prompt, slice);
  // The frames that are saved next belong to the slice, whose depths are no longer those of the stack.
  registers.savedAt = registers.droppingAt = -1;
  return SUSPENDED;
}

function resumesOn(site: Segment, slice: Slice): boolean {
  return registers.step === resumeStep && registers.a === slice && registers.top === site;
}
