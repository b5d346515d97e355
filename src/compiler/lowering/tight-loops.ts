/*
 * Note [Tight loops]
 *
 * V8 lifts the checks out of a loop only if the loop is small, and has no branch that has never run. Each site has two: one
 * for a resumption, and one for a new callee. So a short loop of operations gets a copy without them, which takes over once
 * every site has kept its route. When an operation gives a symbol, or its callee has changed, the copy is left, and the
 * original loop seeks that site as if it had been resumed there.
 */
import * as t from "@babel/types";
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

export interface KeptSite extends KeptCall {
  readonly number: number;
  readonly original: t.Node;
  /** All that runs between the site before and this one's call. */
  readonly before: readonly t.Statement[];
}

/** V8 would lift nothing out of a larger loop. */
const MOST_SITES = 3;
const MOST_NODES = 100;

/** The statement that runs the copy of a loop's `body`, if it is to have one. It goes first in the body. */
export function tightCopy(e: Emitter, { node: body }: Block, update: t.Expression | null): t.Statement[] {
  const sites = body.body.flatMap((statement) => e.keptSites.get(statement) ?? []);
  // If any other site is among the statements, one is in `rest`, which is then not simple.
  const rest = body.body.slice(sites.length);
  const own = [...sites.flatMap(({ before }) => before), ...rest, ...(update ? [update] : [])];
  const isWatched = e.coverage !== null || e.settings.isInspected;
  if (isWatched || sites.length === 0 || sites.length > MOST_SITES || !areSimple(e, own)) return [];

  const [at, value, running] = ["at", "value", "running"].map((name) => e.names.local(name));
  const none = e.names.helper("NO_ROUTE");
  const label = e.label("tight");
  const set = (target: t.Identifier, to: t.Expression): t.Statement =>
    t.expressionStatement(assignment(target, to));
  const setWhere = (place: t.Expression): t.Statement[] => (e.leavesTrail ? [set(e.where, place)] : []);
  const hasChanged = ({ routed, f }: KeptSite): t.Expression => compare(routed, "!==", f);

  const turn = sites.flatMap((site) => {
    const leaves = t.logicalExpression("||", hasChanged(site), isSymbol(assignment(value, site.byRoute)));
    const leave = t.blockStatement([set(at, t.numericLiteral(site.number)), t.breakStatement(label)]);
    return [
      ...site.before,
      ...setWhere(e.placeOfSite(site.original)[0]),
      t.ifStatement(leaves, leave),
      ...setWhere(t.numericLiteral(0)),
    ];
  });
  // The call of a callee that has changed is made outside the copy, where it may go without having run.
  const skippedCalls = sites.map((site) =>
    t.ifStatement(
      allOf([compare(at, "===", site.number), hasChanged(site)]),
      t.blockStatement([set(value, site.withoutRoute), set(site.routed, none)]),
    ),
  );
  const loop = t.forStatement(null, null, update, t.blockStatement([...turn, ...rest]));
  const isReady = allOf([compare(at, "===", 0), ...sites.map(({ routed }) => compare(routed, "!==", none))]);
  const copy = t.blockStatement([
    // A `break` of the user's ends the copy, and then the original.
    t.labeledStatement(label, t.blockStatement([loop, t.breakStatement()])),
    ...skippedCalls,
    t.ifStatement(e.isSuspended(value), t.breakStatement(running)),
    ...setWhere(t.numericLiteral(0)),
  ]);
  return [t.ifStatement(isReady, onOneLine(structuredCopy(copy)))];
}

/**
 * Whether `nodes` are few, and have none of these: `top`, which marks a call of a step or a new box; a loop, since V8 lifts
 * checks only out of the innermost; or a function, a class or a tagged template, of which there must not be two.
 */
function areSimple({ names }: Emitter, nodes: t.Node[]): boolean {
  const { name: top } = names.local("top");
  const parts: t.Node[] = [];
  for (const node of nodes) t.traverseFast(node, (part) => void parts.push(part));
  const isBarred = (part: t.Node): boolean =>
    t.isIdentifier(part, { name: top }) ||
    t.isLoop(part) ||
    t.isFunction(part) ||
    t.isClass(part) ||
    t.isTaggedTemplateExpression(part);
  return parts.length <= MOST_NODES && !parts.some(isBarred);
}
