/*
 * Decides which sites ask their callee for a route: the step of an `fn`, or the direct clause of an operation.
 *
 * It applies to each call of a variable or a property for which no earlier pass has found a better way. If there is a route,
 * the site makes no computation: see Note [Direct calls] in machine/shortcuts/direct-calls.ts.
 */
import { sitesOf, type Pass } from "./pass.js";

export const directCalls: Pass = {
  name: "direct calls",
  overBodies(file) {
    for (const site of sitesOf(file))
      if (site.way === "computation" && site.call?.isNamed) site.way = "route";
  },
};
