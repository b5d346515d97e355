/*
 * Decides which loops get a second copy that cannot be resumed into.
 *
 * It applies to a short, innermost loop whose sites are all like `E.op(x)`, keep their routes, and run on each turn. V8 can then
 * lift the checks out of the copy: see Note [Tight loops] in lowering/tight-loops.ts.
 */
import * as t from "@babel/types";
import type { Loop, Site } from "../analysis/sites.js";
import type { Variables } from "../analysis/variables.js";
import type { Pass } from "./pass.js";

/** V8 would lift nothing out of a larger loop. */
const MOST_SITES = 3;
const MOST_NODES = 100;
/** About what a site adds to the user's own nodes, to read its callee and arguments and to hold the operands before it. */
const NODES_PER_SITE = 12;

export const tightLoops: Pass = {
  name: "tight loops",
  overBodies({ plans, isInspected }) {
    // The copy would not note what each site has given.
    if (isInspected) return;
    for (const { loops, variables } of plans) {
      for (const loop of loops.values())
        loop.isTight = isShort(loop) && loop.sites.every(isSteady) && isSimple(loop, variables);
    }
  },
};

function isShort({ sites, parts }: Loop): boolean {
  return (
    sites.length > 0 &&
    sites.length <= MOST_SITES &&
    parts.length + NODES_PER_SITE * sites.length <= MOST_NODES
  );
}

/** A method of something outside the body seldom changes from turn to turn. */
function isSteady({ keepsRoute, isOnStraightPath, call }: Site): boolean {
  return keepsRoute && isOnStraightPath && !!call?.method;
}

/**
 * Whether a turn has none of these: a new box, or a variable of its own for a closure; a loop, since V8 lifts checks only out
 * of the innermost; or a function, a class or a tagged template, of which there must not be two.
 */
function isSimple({ node, parts }: Loop, { byScope, byLoop }: Variables): boolean {
  const makesBox = (scope: t.Node): boolean => !!byScope.get(scope)?.some(({ isBoxed }) => isBoxed);
  const isBarred = (part: t.Node): boolean =>
    t.isLoop(part) || t.isFunction(part) || t.isClass(part) || t.isTaggedTemplateExpression(part);
  return !byLoop.has(node) && ![node, ...parts].some(makesBox) && !parts.some(isBarred);
}
