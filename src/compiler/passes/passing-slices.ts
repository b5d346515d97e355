/*
 * Decides which controls give their body the captured slice in place of `k`, and which sites resume it.
 *
 * It applies to a compiled `fn` that does nothing with `k` but `yield* k(x)`, so that no one can tell whether `k` is a
 * function. The clause calls its step, and neither `k` nor the computations of the body and of `k(x)` are made.
 */
import { isWantedAsStep } from "../analysis/uses.js";
import { startOf } from "../syntax.js";
import type { Pass } from "./pass.js";

export const passingSlices: Pass = {
  name: "passing slices",
  overClause({ controls }) {
    for (const body of controls) body.takesSlice = body.step !== null && body.use.isOnlyYielded;
  },
  overBodies({ plans, controls }) {
    // A generator is known by where it starts, which holds for its copies too.
    const named = new Set(
      controls.flatMap(({ takesSlice, step, name, passingOn }) =>
        takesSlice && step && (name || passingOn) ? startOf(step) : [],
      ),
    );
    for (const { body, sites } of plans) {
      if (!named.has(startOf(body.node)) && !body.uses.some(isWantedAsStep)) continue;
      for (const site of sites.values()) if (site.call?.isOfFirstParameter) site.way = "resumption";
    }
  },
};
