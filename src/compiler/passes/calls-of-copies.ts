/*
 * Decides which sites, if they have no route, call the compiled copy of a marked generator function in its place.
 *
 * It applies to a call that is likely to be of one: through `this` or `super`, by the name of one that the file has, or with
 * arguments that do not fit in the operands. The site then makes no generator object, and the machine has none to claim: see
 * Note [Claims] in native/marks.ts. Any other site would pay for asking each of its callees.
 */
import { copyOf } from "../analysis/uses.js";
import type { Pass } from "./pass.js";

export const callsOfCopies: Pass = {
  name: "calls of copies",
  overBodies({ plans, hasMarks }) {
    if (!hasMarks) return;
    const marked = new Set(plans.flatMap(({ body }) => copyOf(body.uses[0].given?.call)?.name ?? []));
    // A native caller has to be handed every operand of an only copy.
    for (const plan of plans.filter(({ body }) => !body.isOnlyCopy)) {
      for (const site of plan.sites.values()) {
        const { call, calleeName, way } = site;
        if (calleeName === null || (way !== "route" && way !== "computation")) continue;
        site.callsCopy = !call || call.isFromThis || marked.has(calleeName);
      }
    }
  },
};
