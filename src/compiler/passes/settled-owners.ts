/*
 * Decides which sites may read the `E` of `E.op(…)` early, or through a copy.
 *
 * It applies if `E` is a constant of the file that is set before the body can run. V8 loads and checks an imported or exported
 * constant at each use, but folds a private copy away; and a site in a loop reads `E` once for the call, not on each turn.
 */
import { sitesOf, type Pass } from "./pass.js";

export const settledOwners: Pass = {
  name: "settled owners",
  overBodies(file) {
    for (const site of sitesOf(file)) {
      const method = site.way === "route" && site.call?.method;
      const constant = method && file.constants.get(method.owner);
      if (constant && constant.settledIn) site.settledOwner = constant;
    }
  },
};
