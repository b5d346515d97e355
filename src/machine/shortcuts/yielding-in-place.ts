/*
 * Note [yield* seldom yields]
 *
 * Equals: a native generator's yielding a computation to its driver, which runs it and resumes the generator.
 * Applies: at a native `yield*`, while the driver has lent the generator its place on the stack.
 * Gains: suspending and resuming a generator, which cost more than most operations do. The iterator behind the `yield*`
 * runs the computation right there, and is done at once. It yields only if the computation suspends.
 *
 * It cannot tell the generator's own `yield*` from one in another generator which that steps by hand, with `next`. Such a
 * computation runs too, and the driver reports the mistake if it suspends.
 */
import type { Delegation, Loan } from "../delegation.js";
import { execute } from "../kernel/computation.js";
import { isSuspended, SUSPENDED } from "../kernel/suspension.js";
import { YIELDING_IN_PLACE } from "./switches.js";

/** The value of the `yield*`, or `SUSPENDED` if the generator has to yield. */
export function answerInPlace(delegation: Delegation, lent: Loan): unknown {
  const { top, room } = lent;
  if (!YIELDING_IN_PLACE || lent.isOpen === false || top === null) return SUSPENDED;
  lent.isOpen = false;
  const answer = execute(top, room, delegation.computation);
  if (isSuspended(answer)) {
    lent.suspendedAt = delegation;
  } else {
    lent.room = room;
    lent.isOpen = true;
  }
  return answer;
}
