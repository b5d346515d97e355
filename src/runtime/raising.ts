/* How an exception leaves a compiled function: see Note [Exceptions as jumps] in compiler/lowering/throws.ts. */
import { directly } from "../machine/diagnostics/stepping.js";
import { nearestGuard, splicedFrames } from "../machine/kernel/frames.js";
import type { Segment } from "../machine/kernel/segments.js";
import type { Suspended } from "../machine/kernel/suspension.js";
import { raise } from "../machine/kernel/unwinding.js";

/**
 * Does what `throw error` would. A function that `wasRaised` to has only the trampoline under it, so it can go to the
 * next guard of its segment by itself. A splice may hold no guard, and a tracer has to see the throw.
 */
export function passError(top: Segment, error: unknown, wasRaised?: boolean): Suspended | null {
  const next = wasRaised && directly.runs !== null ? nearestGuard(top.frames) : null;
  if (next === null || splicedFrames(next) !== null) throw error;
  return raise(top, error, top);
}
