/*
 * Decides which clauses are written a second time, as direct clauses.
 *
 * It applies if the clause's arguments fit in the operands, it uses `h` only in its tails, and each tail can be run where it
 * stands. A send then makes neither an `h` nor a computation: see Note [Kinds of clause] in machine/shortcuts/clause-kinds.ts.
 */
import { allTails, answersAtOnce, type Tail } from "../analysis/tails.js";
import { fitsInOperands } from "../syntax.js";
import type { Pass } from "./pass.js";

export const directClauses: Pass = {
  name: "direct clauses",
  overClause(clause) {
    clause.isDirect =
      fitsInOperands(clause.parameters) && !clause.needsH && allTails(clause.tails).every(canRunInPlace);
  },
};

/** A direct clause has no frame to come back to. So a `yield*` has to answer at once, or be the last thing that it does. */
function canRunInPlace(tail: Tail): boolean {
  if (tail.kind !== "yield") return tail.kind !== "obstacle";
  const { operand, isReturned } = tail;
  // Unlike a clause, `yield*` also takes a generator, so what the operand is has to be known.
  const isPrimitive = operand.kind === "abort" || operand.kind === "locally" || operand.kind === "control";
  return answersAtOnce(operand) || (isReturned && isPrimitive);
}
