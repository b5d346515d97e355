/*
 * Note [Clauses as steps]
 *
 * Equals: the rule send, for a clause that only makes the computation of a compiled generator.
 * Applies: to a clause that is a compiled `fn`, or that the compiler has written as one: see passes/generator-clauses.ts.
 * Gains: the computation. And the clause has a direct form, so a site calls it with no send.
 */
import type { DirectClause } from "../clause-tables.js";
import { CALLS_PER_STEP, Computation, type Step } from "../kernel/computation.js";
import { Controls, type Operation } from "../kernel/handlers.js";
import { hooks } from "../kernel/hooks.js";
import type { Segment } from "../kernel/segments.js";
import { generalClause } from "./clause-kinds.js";
import type { RoomOrHops } from "./hops.js";
import { clauseMark } from "./reused-marks.js";
import { CLAUSE_STEPS } from "./switches.js";

/** The direct clause that runs `step` on its arguments, after an `h` if it `takesH`. */
export function stepAsClause(step: Step, takesH: boolean): DirectClause {
  if (!takesH)
    return (top, room, a, b, c, _prompt, operation) => clauseStep(top, room, operation, null, step, a, b, c);
  return (top, room, a, b, _c, prompt, operation) => {
    const h = new Controls(operation, prompt.id);
    return clauseStep(top, room, operation, h, step, h, a, b);
  };
}

function clauseStep(
  top: Segment,
  roomOrHops: RoomOrHops,
  operation: Operation,
  h: Controls | null,
  step: Step,
  a: unknown,
  b: unknown,
  c: unknown,
): unknown {
  if (!CLAUSE_STEPS || roomOrHops <= CALLS_PER_STEP)
    return generalClause(top, roomOrHops, operation, h, new Computation(step, a, b, c));
  const mark = clauseMark(top, operation, h);
  try {
    return step(mark, roomOrHops - CALLS_PER_STEP, a, b, c);
  } catch (error) {
    hooks.onThrowPastMark?.(error, mark);
    throw error;
  }
}
