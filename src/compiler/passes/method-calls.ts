/*
 * Decides which sites pass their receiver along a route.
 *
 * It applies to a call of a property of `this` or `super`, and of any property that is named like a body of the file that uses `this`.
 * The site then calls the step of a method with no generator object and no array of arguments: see Note [Direct calls] in
 * machine/shortcuts/direct-calls.ts. Other sites stay smaller without it.
 */
import { sitesOf, type Pass } from "./pass.js";
import * as t from "@babel/types";

export const methodCalls: Pass = {
  name: "method calls",
  overBodies(file) {
    if (!file.hasMarks) return;
    const methods = new Set(
      file.plans.flatMap(({ takesReceiver, body }) => (takesReceiver ? body.name : [])),
    );
    for (const site of sitesOf(file)) {
      if (site.way !== "route" || !site.call || !t.isMemberExpression(site.call.callee)) continue;
      const { property } = site.call.callee;
      site.passesReceiver = site.call.isFromThis || (t.isIdentifier(property) && methods.has(property.name));
    }
  },
};
