/*
 * Decides which clauses are written a second time as one generator, which takes the clause's parameters.
 *
 * It applies to `(x) => gen(function* () { … })`. A send then makes no closure and no computation: see
 * Note [Clauses as steps] in machine/shortcuts/clause-steps.ts.
 */
import type { Pass } from "./pass.js";

export const generatorClauses: Pass = {
  name: "generator clauses",
  overClause(clause, { hasMarks }) {
    clause.isStep = hasMarks && clause.generator !== null;
  },
};
