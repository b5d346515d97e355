/*
 * Note [Tight loops]
 *
 * V8 lifts the checks out of a loop only if the loop is small, and has no branch that has never run. Each site has two: one
 * for a resumption, and one for a new callee. So a short loop of operations gets a copy without them, which takes over once
 * every site has kept its route. When an operation gives a symbol, or its callee has changed, the copy is left, and the
 * original loop seeks the resume point of that site as if it had been resumed there.
 */
import * as t from "@babel/types";
import type { Loop } from "../analysis/sites.js";
import type { Block, Emitter } from "./emitter.js";
import { allOf, assignment, compare, isSymbol, onOneLine, structuredCopy } from "../syntax.js";

/** A call by a route that its site keeps. */
export interface KeptCall {
  readonly f: t.Expression;
  /** The callee for which the route was found. */
  readonly routed: t.Identifier;
  readonly byRoute: t.Expression;
  readonly withoutRoute: t.Expression;
}

export interface KeptPoint extends KeptCall {
  readonly number: number;
  readonly original: t.Node;
  /** All that runs between the point before and this one's call. */
  readonly before: readonly t.Statement[];
}

/** The statement that runs the copy of a loop's `body`. It goes first in the body. */
export function tightCopy(
  e: Emitter,
  { sites }: Loop,
  body: Block,
  update: t.Expression | null,
): t.Statement {
  const { keptPoints: points, rest } = body;
  // The copy would silently leave out a site that the analysis had wrongly taken to be on the straight path.
  if (points.length !== sites.length)
    throw new Error("A bug in eff-vm: a site of a tight loop is out of place.");

  const [at, value, running] = ["at", "value", "running"].map((name) => e.names.local(name));
  const none = e.names.helper("NO_ROUTE");
  const label = e.label("tight");
  const set = (target: t.Identifier, to: t.Expression): t.Statement =>
    t.expressionStatement(assignment(target, to));
  const setWhere = (place: t.Expression): t.Statement[] => (e.leavesTrail ? [set(e.where, place)] : []);
  const hasChanged = ({ routed, f }: KeptPoint): t.Expression => compare(routed, "!==", f);

  const turn = points.flatMap((point) => {
    const leaves = t.logicalExpression("||", hasChanged(point), isSymbol(assignment(value, point.byRoute)));
    const leave = t.blockStatement([set(at, t.numericLiteral(point.number)), t.breakStatement(label)]);
    return [
      ...point.before,
      ...setWhere(e.placeOfSite(point.original)[0]),
      t.ifStatement(leaves, leave),
      ...setWhere(t.numericLiteral(0)),
    ];
  });
  // The call of a callee that has changed is made outside the copy, where it may go without having run.
  const skippedCalls = points.map((point) =>
    t.ifStatement(
      allOf([compare(at, "===", point.number), hasChanged(point)]),
      t.blockStatement([set(value, point.withoutRoute), set(point.routed, none)]),
    ),
  );
  const loop = t.forStatement(null, null, update, t.blockStatement([...turn, ...rest]));
  const isReady = allOf([compare(at, "===", 0), ...points.map(({ routed }) => compare(routed, "!==", none))]);
  const copy = t.blockStatement([
    // A `break` of the user's ends the copy, and then the original.
    t.labeledStatement(label, t.blockStatement([loop, t.breakStatement()])),
    ...skippedCalls,
    t.ifStatement(e.isSuspended(value), t.breakStatement(running)),
    ...setWhere(t.numericLiteral(0)),
  ]);
  return t.ifStatement(isReady, onOneLine(structuredCopy(copy)));
}
