/*
 * Decides which sites leave the call that has no route to a helper.
 *
 * It applies to `E.op(…)`, where the file declares `const E = effect("E", ["op"])`. Such a call nearly always has a route, so
 * the site can be smaller: see Note [Small enough to inline] in lowering/operands.ts. The helper is right for any callee.
 */
import { sitesOf, type Pass } from "./pass.js";

export const compactOperations: Pass = {
  name: "compact operations",
  overBodies(file) {
    for (const site of sitesOf(file)) {
      const method = site.way === "route" && site.call?.method;
      if (method)
        site.fallsBackInHelper = !!file.constants.get(method.owner)?.operations.includes(method.name);
    }
  },
};
