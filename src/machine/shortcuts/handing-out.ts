/*
 * Note [Handing out]
 *
 * Equals: the rules control and control0.
 * Applies: when the compiler has seen that the body is `(k) => pure(pack(k))`, where `pack` runs no code that could use `k`
 * before its frames are saved.
 * Gains: the step that runs the body, and its computation.
 */
import { Computation, returnStep } from "../kernel/computation.js";
import type { Operation } from "../kernel/handlers.js";
import { hooks } from "../kernel/hooks.js";
import type { Prompt, Segment } from "../kernel/segments.js";
import { capture, Slice } from "../kernel/slices.js";
import { suspend } from "../kernel/suspension.js";
import { capturesAtOnce, capturingClause } from "./clause-kinds.js";
import type { RoomOrHops } from "./hops.js";
import { HANDING_OUT } from "./switches.js";

export function handOut(
  top: Segment,
  roomOrHops: RoomOrHops,
  prompt: Prompt,
  operation: Operation,
  pack: (k: unknown) => unknown,
  keepsPrompt: boolean,
): unknown {
  if (!HANDING_OUT || !capturesAtOnce(top, roomOrHops, prompt))
    return capturingClause(top, roomOrHops, prompt, operation, null, giving(pack), keepsPrompt);
  const handleSite = prompt.parent;
  const slice = new Slice(prompt, keepsPrompt, operation, null, false);
  capture(top, slice);
  return suspend(handleSite, returnStep, pack(hooks.continuationOf(slice)));
}

function giving(pack: (k: unknown) => unknown): (k: unknown) => Computation {
  return (k) => new Computation(returnStep, pack(k));
}
