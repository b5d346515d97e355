/*
 * Decides which clauses are written a second time as one generator, which takes the clause's parameters.
 *
 * It applies to `(x) => gen(function* () { … })`. A send then makes no closure, and calls the clause directly: see
 * `stepAsClause` in machine/shortcuts/direct-clauses.ts.
 */
import type { Pass } from "./pass.js";

export const generatorClauses: Pass = {
  name: "generator clauses",
  overClause(clause, { hasMarks }) {
    clause.isStep = hasMarks && clause.generator !== null;
  },
};
