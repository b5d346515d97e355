/*
 * Note [Resuming once]
 *
 * Equals: the rule control, and then resume.
 * Applies: when the compiler has seen that the body cannot use `k` twice, the clause runs on its own prompt, and all frames
 * of the segment under that prompt are on the heap. They are, once a resumption has had no room for a loop in place.
 * Gains: the capture and the resumption. A body such as `(k) => k(x).map(f)` takes the stack off only to put it back, with a
 * frame of its own under the prompt, and here that frame can go straight onto the others.
 *
 * So the body runs before the capture, and its resumption suspends. If the body has not suspended before then, the operation
 * just answers `x`. If the body does anything else, the capture is made after all.
 */
import { isDueToMeasure } from "../diagnostics/depth.js";
import { returnStep, throwStep, type Operand, type Step } from "../kernel/computation.js";
import type { Operation } from "../kernel/handlers.js";
import { hooks } from "../kernel/hooks.js";
import { controlBodyStep } from "../kernel/primitives.js";
import type { Prompt, Segment } from "../kernel/segments.js";
import { capture, Slice } from "../kernel/slices.js";
import { isSuspended, registers, suspend, SUSPENDED } from "../kernel/suspension.js";
import { control } from "./direct-clauses.js";
import type { RoomOrHops } from "./hops.js";
import { controlWithSlice, sliceBodyStep } from "./passing-slices.js";
import { RESUMING_ONCE } from "./switches.js";

/**
 * A prompt spares only so many captures in a row. The frame from which the sender was last resumed stays on the JavaScript
 * stack until it suspends, and a cursor in that frame keeps every item that has been read since.
 */
const MOST_SPARED = 4096;

/** A resumption has made `prompt`, and is suspending, which saves all the frames under it. */
export function spareCaptures(prompt: Prompt): void {
  if (RESUMING_ONCE) prompt.memo = MOST_SPARED;
}

/** False while the body of its control runs ahead of the capture. */
export function isCaptured({ prompt }: Slice): boolean {
  return prompt.parent === null || prompt.parent.depth > prompt.depth;
}

export function controlOnce(
  top: Segment,
  roomOrHops: RoomOrHops,
  prompt: Prompt,
  operation: Operation,
  f: unknown,
): unknown {
  return mayPutOffCapture(top, roomOrHops, prompt)
    ? runBeforeCapture(roomOrHops, prompt, operation, f, false)
    : control(top, roomOrHops, prompt, operation, f);
}

/** The same, for a body that takes a slice: see Note [Passing slices]. */
export function controlOnceWithSlice(
  top: Segment,
  roomOrHops: RoomOrHops,
  prompt: Prompt,
  operation: Operation,
  body: Step,
): unknown {
  return mayPutOffCapture(top, roomOrHops, prompt)
    ? runBeforeCapture(roomOrHops, prompt, operation, body, true)
    : controlWithSlice(top, roomOrHops, prompt, operation, body, true);
}

function mayPutOffCapture(top: Segment, roomOrHops: RoomOrHops, { memo: toSpare, depth }: Prompt): boolean {
  // The depth is measured only at a suspension that reaches a trampoline.
  return (
    typeof toSpare === "number" && toSpare > 0 && top.depth === depth && roomOrHops > 0 && !isDueToMeasure()
  );
}

function runBeforeCapture(
  room: number,
  prompt: Prompt,
  operation: Operation,
  body: Operand,
  takesSlice: boolean,
): unknown {
  prompt.memo--;
  const handleSite = prompt.parent;
  const slice = new Slice(prompt, true, operation, null, false);
  try {
    const result = takesSlice
      ? sliceBodyStep(handleSite, room, slice, body)
      : controlBodyStep(handleSite, room, body, hooks.continuationOf(slice));
    if (!isSuspended(result)) suspend(handleSite, returnStep, result);
    else if (isAboutToResume(slice, handleSite)) return registers.c;
  } catch (error) {
    suspend(handleSite, throwStep, error);
  }
  capture(prompt, slice);
  // The frames that are saved next belong to the slice, whose depths are no longer those of the stack.
  registers.savedAt = -1;
  return SUSPENDED;
}

/** The operands of a resumption are the slice, the step for its hole, and the value. */
function isAboutToResume(slice: Slice, base: Segment): boolean {
  return registers.a === slice && registers.b === returnStep && registers.top === base;
}
