/*
 * Decides which sites call a step with no test.
 *
 * It applies if the callee is the body itself, an `fn` in a constant at the top of the file, or a compiled generator function,
 * and a call of it is no more than a call of its step. The site then makes no computation, and stays small: see
 * Note [Small enough to inline] in lowering/operands.ts.
 */
import type * as t from "@babel/types";
import { isJustItsStep } from "../analysis/plans.js";
import type { Pass } from "./pass.js";

export const knownCalls: Pass = {
  name: "known calls",
  overBodies({ plans, constants }) {
    const steps = plans.filter(isJustItsStep).map(({ body }) => body);
    const namesOfFns = new Set(steps.flatMap(({ ownName }) => [...ownName]));
    const namesOfGenerators = new Set<t.Node>(
      steps.flatMap(({ uses }) =>
        uses.flatMap(({ reference, generator, caller }) =>
          caller && reference !== generator ? reference.node : [],
        ),
      ),
    );
    // A native caller has to be handed every operand of an only copy.
    for (const plan of plans.filter(({ body }) => !body.isOnlyCopy)) {
      for (const site of plan.sites.values()) {
        if (site.way !== "computation" || !site.call) continue;
        const { callee } = site.call;
        if (namesOfFns.has(callee) && plan.body.ownName.has(callee)) site.way = "own step";
        else if (namesOfFns.has(callee) && constants.has(callee)) site.way = "step of fn";
        else if (namesOfGenerators.has(callee)) site.way = "step of generator";
      }
    }
  },
};
