/*
 * Note [Free aborts]
 *
 * Equals: the rule abort.
 * Applies: when there is no guard and no watcher between the abort and its prompt.
 * Gains: a compiled function that the abort leaves does not save the frame that would be dropped at once. And a loop in
 * place gives the abort's result without a step for each segment.
 */
import { nearestGuard } from "../kernel/frames.js";
import { WATCH, type Segment } from "../kernel/segments.js";
import { registers } from "../kernel/suspension.js";
import { unwindStep } from "../kernel/unwinding.js";
import { FREE_ABORTS } from "./switches.js";

/** Whether an abort is about to drop a frame that is saved on `top` now, unless it is a guard. */
export function isAboutToDrop(top: Segment): boolean {
  return FREE_ABORTS && registers.step === unwindStep && registers.savedAt === -1 && registers.top === top;
}

/** Whether the abort in the registers ends at `target`, and has no guard or watcher to meet on its way. */
export function abortsFreely(target: Segment): boolean {
  if (!FREE_ABORTS || registers.a !== target.id || registers.b !== 0) return false;
  // Most start on the target, and are seen without a call.
  return (registers.top === target && target.frames === null) || isWayClearTo(target);
}

/** A loop in place asks at each segment that an abort leaves. With no bound, that would be quadratic. */
const SEGMENTS_AT_ONCE = 4;

function isWayClearTo(target: Segment): boolean {
  let mark = registers.top as Segment;
  if (mark.depth > target.depth + SEGMENTS_AT_ONCE) return false;
  for (; mark.frames === null || nearestGuard(mark.frames) === null; mark = mark.parent) {
    if (mark.depth <= target.depth) return mark.depth === target.depth;
    if (mark.kind === WATCH || mark.id === target.id) break;
  }
  return false;
}
