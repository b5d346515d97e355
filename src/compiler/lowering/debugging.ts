/*
 * Note [Code for a debugger]
 *
 * A debugger shows the scopes that the engine has. So under `debug`, each block declares its variables where the user
 * did, under their own names. Their mirrors at the top of the function carry them over a suspension: a site copies those
 * that it can see, and a block copies those that it is about to hide. For a boxed variable, see Note [Views of a box] in
 * runtime/box-views.ts.
 *
 * A breakpoint is set in one place of the output, so nothing is emitted twice: there are no passes, and a shared generator
 * has only its compiled copy. The first statement that stands for one of the user's is mapped to it, and those that
 * only steer are mapped to nothing, so that a debugger steps over them.
 */
import * as t from "@babel/types";
import type { Variable } from "../analysis/variables.js";
import type { Names } from "../names.js";
import { assignment, childrenOf, compare, nothing, onOneLine, placed, replaceNode } from "../syntax.js";
import type { Emitter } from "./emitter.js";

/** Emits a block that declares `variables`. */
export function emitDeclaring(e: Emitter, variables: readonly Variable[], emit: () => void): void {
  if (variables.length === 0) return emit();
  emitKeepingHidden(e, variables);
  const block = e.block(() => e.seeing(variables, emit));
  const isSeeking = compare(e.names.local("at"), "!==", 0);
  const declarators = variables.flatMap(({ name, mirror }) => {
    if (mirror === null) return [];
    const kept = t.conditionalExpression(isSeeking, t.identifier(mirror), nothing());
    return t.variableDeclarator(t.identifier(name), block.lastPoint > 0 ? kept : null);
  });
  declareViews(e, variables, block.node);
  if (declarators.length > 0) block.node.body.unshift(onOneLine(t.variableDeclaration("let", declarators)));
  e.compound(block.node, block);
}

/** No site can reach a variable that one of `variables` hides, and no code can change it meanwhile. */
export function emitKeepingHidden(e: Emitter, variables: readonly Variable[]): void {
  const hidden = e.visible.filter((outer) => isHidden(outer, variables));
  for (const update of hidden.flatMap(mirrorUpdate)) e.aside(t.expressionStatement(update));
}

export function isHidden(outer: Variable, variables: readonly Variable[]): boolean {
  return variables.some(
    ({ name, view, sourceName }) => outer.name === name || (view !== null && outer.name === sourceName),
  );
}

export function mirrorUpdate(variable: Variable | undefined): t.Expression[] {
  return variable?.mirror ? [assignment(t.identifier(variable.mirror), t.identifier(variable.name))] : [];
}

export function declareViews(e: Emitter, variables: readonly Variable[], block: t.BlockStatement): void {
  const viewed = variables.filter(({ view }) => view !== null);
  if (viewed.length === 0) return;
  const declarators = viewed.flatMap(({ name, sourceName, view }) => {
    const [shown, value] = [t.identifier(sourceName), e.names.local("shown")];
    const accessors = [
      t.arrowFunctionExpression([], t.identifier(name)),
      t.arrowFunctionExpression([], shown),
      t.arrowFunctionExpression([value], assignment(shown, value)),
    ];
    const made = e.names.call("view", ...accessors);
    return [t.variableDeclarator(shown), t.variableDeclarator(t.identifier(view ?? name), made)];
  });
  e.viewScopes.push({ statements: [...block.body], viewed });
  block.body.unshift(onOneLine(t.variableDeclaration("let", declarators)));
}

/** The code that can see the views of some boxes. */
export interface ViewScope {
  readonly statements: readonly t.Statement[];
  readonly viewed: readonly Variable[];
}

/** The call that brings the views of `variables` up to date, if they have any. It gives `value`. */
export function refreshing(
  names: Names,
  variables: readonly Variable[],
  ...value: t.Expression[]
): t.Expression[] {
  const views = variables.flatMap(({ view }) => (view === null ? [] : t.identifier(view)));
  return views.length === 0 ? [] : [names.call("refresh", t.arrayExpression(views), ...value)];
}

/** For a file whose bodies have all become steps, since a step inside another is a closure too. */
export function finishForDebugger(
  steps: readonly t.Function[],
  scopes: readonly ViewScope[],
  names: Names,
): void {
  for (const { statements, viewed } of scopes)
    for (const statement of statements) refreshInClosures(statement, viewed, names);
  for (const step of steps) placeNewStatements(step.body);
}

/** Gives whether `node` uses one of the boxes. A function that uses none stays as it is, since its text may be sent elsewhere. */
function refreshInClosures(node: t.Node, viewed: readonly Variable[], names: Names): boolean {
  if (t.isIdentifier(node) || t.isJSXIdentifier(node)) return viewed.some(({ name }) => name === node.name);
  if (isView(node, names)) return false;
  const usesBox = childrenOf(node)
    .map((child) => refreshInClosures(child, viewed, names))
    .includes(true);
  if (!usesBox || !t.isFunction(node)) return usesBox;
  if (t.isExpression(node.body))
    node.body = t.blockStatement([placed(t.returnStatement(node.body), node.body)]);
  for (const pause of pausesIn(node.body)) replaceNode(pause, refreshing(names, viewed, { ...pause })[0]);
  node.body.body.unshift(...refreshing(names, viewed).map((call) => t.expressionStatement(call)));
  return true;
}

function isView(node: t.Node, names: Names): boolean {
  return t.isCallExpression(node) && t.isIdentifier(node.callee, { name: names.local("view").name });
}

/** Innermost first. */
function pausesIn(node: t.Node): (t.AwaitExpression | t.YieldExpression)[] {
  if (t.isFunction(node)) return [];
  const inner = childrenOf(node).flatMap(pausesIn);
  return t.isAwaitExpression(node) || t.isYieldExpression(node) ? [...inner, node] : inner;
}

/** Gives the first place of the user's in `node`. */
function placeNewStatements(node: t.Node): t.SourceLocation | undefined {
  const inner = childrenOf(node).map(placeNewStatements).find(Boolean);
  if (t.isStatement(node) && !node.loc) {
    const runsUsersCode =
      t.isExpressionStatement(node) || t.isReturnStatement(node) || t.isThrowStatement(node);
    // Babel maps a node with no place to that of the node before it, but one with a place with no line to nothing.
    Reflect.set(node, "loc", runsUsersCode && inner ? inner : { start: {}, end: {} });
  }
  return node.loc?.start.line ? node.loc : inner;
}

/** Only the place of the brace that ends `block`. */
export function closingBraceOf({ loc }: t.BlockStatement): Pick<t.Node, "loc"> {
  return { loc: loc && { ...loc, start: { ...loc.end, column: loc.end.column - 1 } } };
}
