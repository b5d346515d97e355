/*
 * Decides which `fn`s keep their route in a private field, and which sites ask for that.
 *
 * It applies to an `fn` that is made anew for each object that holds it, and to the calls of properties in the same file. An
 * object with a short life is then quick to make: see Note [Late routes] in machine/shortcuts/late-routes.ts.
 */
import * as t from "@babel/types";
import { sitesOf, type Pass } from "./pass.js";

export const lateRoutes: Pass = {
  name: "late routes",
  overBodies(file) {
    const late = file.plans.filter(({ isMadePerObject }) => isMadePerObject);
    if (!file.hasMarks || late.length === 0) return;
    for (const plan of late) plan.hasLateRoute = true;
    for (const site of sitesOf(file))
      site.asksForLateRoute = t.isMemberExpression(site.call?.callee) && !site.fallsBackInHelper;
  },
};
