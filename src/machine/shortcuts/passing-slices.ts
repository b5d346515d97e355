/*
 * Note [Passing slices]
 *
 * Equals: the rules control and control0.
 * Applies: when the body of the control is a compiled function that does nothing with its `k` but `yield* k(x)`. No one can
 * then tell whether `k` is a function, so the body's step is given the slice as it is.
 * Gains: the function `k`, with its five methods, and the computations that it and the body would make.
 */
import { CALLS_PER_STEP, Computation, type Operand, type Step } from "../kernel/computation.js";
import type { Operation } from "../kernel/handlers.js";
import type { Prompt, Segment } from "../kernel/segments.js";
import { capture, Slice } from "../kernel/slices.js";
import { suspend } from "../kernel/suspension.js";
import { capturesAtOnce, capturingClause } from "./clause-kinds.js";
import type { RoomOrHops } from "./hops.js";
import { PASSING_SLICES } from "./switches.js";

export function controlWithSlice(
  top: Segment,
  roomOrHops: RoomOrHops,
  prompt: Prompt,
  operation: Operation,
  body: Step,
  keepsPrompt: boolean,
): unknown {
  if (!PASSING_SLICES || !capturesAtOnce(top, roomOrHops, prompt))
    return capturingClause(top, roomOrHops, prompt, operation, null, takingK(body), keepsPrompt);
  const handleSite = prompt.parent;
  const slice = new Slice(prompt, keepsPrompt, operation, null, false);
  capture(top, slice);
  return suspend(handleSite, sliceBodyStep, slice, body);
}

/** This is to such a body what `controlBodyStep` is to any other. */
export function sliceBodyStep(handleSite: Segment, room: number, slice: unknown, body: Operand): unknown {
  return room <= CALLS_PER_STEP
    ? suspend(handleSite, body, slice)
    : body(handleSite, room - CALLS_PER_STEP, slice, undefined, undefined);
}

export function isSlice(k: Operand): boolean {
  return k?.constructor === Slice;
}

function takingK(body: Step): (k: unknown) => Computation {
  return (k) => new Computation(body, k);
}
