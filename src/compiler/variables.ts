/*
 * Note [Where a variable lives]
 *
 * A resumption enters the compiled function anew, so the variables of every block that it can land in move to the
 * top of the function, where one statement saves them and one restores them. Each resumption thereby has its own.
 *
 * A closure still holds the variable of the call that made it. That is harmless if the variable never changes
 * afterwards. If it may change, or may be reached before it is initialised, it lives in a box instead: see
 * core/boxes.ts. And a closure made in a loop needs a variable for each iteration, so the loop declares it again
 * and a mirror at the top of the function carries the value.
 */
import type { Binding, NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { Body } from "./bodies.js";
import { cannotCompile } from "./errors.js";
import type { Names } from "./names.js";
import type { Occurrence, Occurrences } from "./occurrences.js";
import type { Survey } from "./survey.js";
import { bare, contains, detached, endOf, isAnonymousDefinition, named, placed, startOf } from "./syntax.js";

export interface Variable {
  readonly name: string;
  readonly sourceName: string;
  readonly kind: "let" | "const" | "var";
  readonly isBoxed: boolean;
  readonly mirror: string | null;
  /** Whether its value may be needed after a `yield*`. */
  readonly isSaved: boolean;
}

export interface Variables {
  readonly byName: Map<string, Variable>;
  readonly byScope: Map<t.Node, Variable[]>;
  /** The variables that each loop declares again for each iteration. */
  readonly byLoop: Map<t.Node, Variable[]>;
  /** Reads that give the same value however late they are made. */
  readonly constantReads: Set<t.Node>;
  /** Where the body calls itself by the name of its function expression. */
  readonly selfCalls: t.CallExpression[];
  /** What each declared function or class is assigned to. */
  readonly declared: Map<t.Node, t.Identifier | t.MemberExpression>;
}

/** Decides where each variable of `body` lives, and rewrites its occurrences to match. */
export function placeVariables(
  body: Body,
  survey: Survey,
  occurrences: Occurrences,
  names: Names,
): Variables {
  const variables: Variables = {
    byName: new Map(),
    byScope: new Map(),
    byLoop: new Map(),
    constantReads: new Set(),
    selfCalls: [],
    declared: new Map(),
  };
  // A closure can go on changing a variable long after its block, yield or no yield, has ended.
  for (const [binding, all] of occurrences) {
    if (!all.some(({ role, closure }) => role === "write" && closure)) continue;
    binding.scope.path.find(({ node }) => survey.lowered.has(node) || !survey.lowered.add(node));
  }
  for (const [binding, all] of occurrences) {
    if (binding.kind === "local") variables.selfCalls.push(...all.map(selfCall));
    else if (survey.lowered.has(binding.scope.block)) place(binding, all);
  }
  return variables;

  function place(binding: Binding, all: Occurrence[]): void {
    const scope = binding.scope.block;
    const sourceName = binding.identifier.name;
    const kind = binding.kind === "var" || binding.kind === "const" ? binding.kind : "let";
    const writes = all.filter((occurrence) => isWrite(occurrence, binding));
    if (binding.kind === "param") refuseAliasedParameter(body, survey, all, writes);
    const loops = all.some(({ closure }) => closure) ? enclosingLoops(binding.scope.path, body.node) : [];
    const isBoxed =
      (kind === "const" && writes.length > 0) ||
      all.some((occurrence) => mayBeUninitialised(occurrence, binding)) ||
      changesUnderClosure(binding, all, writes, loops.length > 0, survey);
    // A name in a parameter's default may mean something outside, even if the body declares that name too.
    const keepsName =
      scope === body.node && (binding.kind === "param" || body.node.params.every((p) => t.isIdentifier(p)));
    const name = keepsName && sourceName !== "undefined" ? sourceName : names.fresh(sourceName);
    const liveFrom = isBoxed || kind === "var" ? startOf(scope) : firstSetAt(binding);
    const liveTo = all.reduce((end, { settledAt }) => Math.max(end, settledAt), 0);
    const variable: Variable = {
      name,
      sourceName,
      kind,
      isBoxed,
      mirror: loops.length > 0 ? names.fresh(sourceName) : null,
      isSaved: hasYieldBetween(survey.yieldEnds, liveFrom, liveTo),
    };
    variables.byName.set(name, variable);
    append(variables.byScope, scope, variable);
    // The head of a loop is first run outside the loop, so the loop around that needs the variable too.
    for (const loop of loops.slice(0, loops[0] === scope ? 2 : 1)) append(variables.byLoop, loop, variable);
    for (const occurrence of all) {
      if (!isBoxed && writes.length === 0) variables.constantReads.add(occurrence.path.node);
      rewrite(occurrence, variable, occurrence.role === "declaration" && kind !== "var");
    }
  }

  function rewrite(
    { path }: Occurrence,
    { name, sourceName, isBoxed }: Variable,
    initialises: boolean,
  ): void {
    const { node, parent } = path;
    const box = (): t.MemberExpression =>
      placed(
        t.memberExpression(t.identifier(name), placed(t.identifier(initialises ? "initial" : "value"), node)),
        node,
      );
    if (t.isDeclaration(parent) && path.key === "id") {
      variables.declared.set(parent, isBoxed ? box() : t.identifier(name));
      return;
    }
    if (name === sourceName && !isBoxed) return;
    keepInferredName(path, sourceName);
    node.name = name;
    if (t.isObjectProperty(parent)) parent.shorthand = false;
    if (!isBoxed) return;
    // In place, because others hold this node.
    if (t.isJSXIdentifier(node))
      Object.assign(node, t.jsxMemberExpression(t.jsxIdentifier(name), t.jsxIdentifier("value")));
    else Object.assign(node, isCallee(path) ? detached(box()) : box());
  }

  function keepInferredName({ parent, key }: NodePath, name: string): void {
    const side = key === "id" ? "init" : "right";
    const infers =
      t.isVariableDeclarator(parent) || t.isAssignmentPattern(parent) || t.isAssignmentExpression(parent);
    const value: t.Expression | null = infers && key !== side ? Reflect.get(parent, side) : null;
    if (!value || !isAnonymousDefinition(value)) return;
    const wrapped = named(t.stringLiteral(name), value);
    Reflect.set(parent, side, wrapped);
    if (!survey.lowered.has(value) || !t.isObjectExpression(wrapped.object)) return;
    survey.lowered.add(wrapped).add(wrapped.object).add(wrapped.object.properties[0]);
  }
}

function append(groups: Map<t.Node, Variable[]>, key: t.Node, variable: Variable): void {
  if (!groups.has(key)) groups.set(key, []);
  groups.get(key)?.push(variable);
}

function isCallee(path: NodePath): boolean {
  if (path.parentPath && bare(path.parent) !== path.parent) return isCallee(path.parentPath);
  return path.key === "callee" || path.key === "tag";
}

function selfCall({ path }: Occurrence): t.CallExpression {
  if (t.isCallExpression(path.parent) && path.key === "callee" && t.isYieldExpression(path.parentPath.parent))
    return path.parent;
  const { name } = path.node;
  throw cannotCompile(
    path.node,
    `Once compiled, \`${name}\` is no generator function. Use it only as yield* ${name}(…).`,
  );
}

/** Declaring a `var`, or any name for a second time, is one more assignment. */
function isWrite({ role, path }: Occurrence, binding: Binding): boolean {
  return (
    role === "write" ||
    (role === "declaration" && (binding.kind === "var" || path.node !== binding.identifier))
  );
}

function refuseAliasedParameter(body: Body, survey: Survey, all: Occurrence[], writes: Occurrence[]): void {
  const { params, body: block } = body.node;
  const aliased = survey.exposesArguments ?? (writes.length > 0 ? survey.usesArguments : null);
  if (aliased && !body.isStrict && params.every((param) => t.isIdentifier(param))) {
    throw cannotCompile(
      aliased,
      'Outside strict mode, `arguments` and the parameters change each other. Add "use strict".',
    );
  }
  const redeclared = writes.find(({ role }) => role === "declaration");
  if (redeclared && all.some(({ closure, path }) => closure && !contains(block, path.node))) {
    throw cannotCompile(
      redeclared.path.node,
      "This declares again a parameter that a default value captures. Rename it.",
    );
  }
}

/** Innermost first. A loop counts as enclosing its own head. */
function enclosingLoops(scope: NodePath, body: t.Node): t.Node[] {
  const loops: t.Node[] = [];
  for (let path: NodePath | null = scope; path && path.node !== body; path = path.parentPath) {
    if (path.isLoop()) loops.push(path.node);
  }
  return loops;
}

/** A declared function exists from the start of its block. */
function createdAt(closure: NodePath): number {
  if (!closure.isFunctionDeclaration()) return startOf(closure.node);
  return startOf(t.isSwitchCase(closure.parent) ? closure.parentPath.parent : closure.parent);
}

/** The earliest place at which the variable may hold its value. */
function firstSetAt({ path, scope }: Binding): number {
  const { node } = path;
  if (t.isVariableDeclarator(node) && t.isIdentifier(node.id)) return endOf(node);
  return t.isVariableDeclarator(node) ? startOf(node) : startOf(scope.block);
}

function mayBeUninitialised({ path, role, closure }: Occurrence, binding: Binding): boolean {
  const declaration = binding.path;
  if (role === "declaration" || binding.kind === "var" || declaration.isFunctionDeclaration()) return false;
  const scope = binding.scope.block;
  const reachedAt = closure ? createdAt(closure) : startOf(path.node);
  if (t.isSwitchStatement(scope)) {
    const ownCase = declaration.findParent(({ parent }) => parent === scope);
    if (ownCase && !contains(ownCase.node, path.node)) return true;
  }
  if (t.isForXStatement(scope)) return reachedAt < startOf(scope.body);
  if (t.isCatchClause(declaration.node)) return reachedAt < startOf(declaration.node.body);
  // `const loop = () => loop()` cannot be called before it has been assigned.
  const init =
    t.isVariableDeclarator(declaration.node) && t.isIdentifier(declaration.node.id) && declaration.node.init;
  if (init && closure && bare(init) === closure.node && closure.isFunction()) return false;
  return reachedAt < endOf(declaration.node);
}

function changesUnderClosure(
  binding: Binding,
  all: Occurrence[],
  writes: Occurrence[],
  isInLoop: boolean,
  survey: Survey,
): boolean {
  const closures = all.flatMap(({ closure }) => closure ?? []);
  if (closures.length === 0 || writes.length === 0) return false;
  if (writes.some(({ closure }) => closure)) return true;
  const scope = binding.scope.block;
  if (t.isForStatement(scope) && scope.update && !survey.lowered.has(scope.update)) {
    // The update changes the next iteration's variable, before any closure has seen that.
    const { update, body } = scope;
    return (
      !writes.every(({ path }) => contains(update, path.node)) ||
      !closures.every(({ node }) => contains(body, node))
    );
  }
  const firstClosureAt = closures.reduce((first, closure) => Math.min(first, createdAt(closure)), Infinity);
  return isInLoop || writes.some(({ settledAt }) => settledAt > firstClosureAt);
}

function hasYieldBetween(yieldEnds: number[], from: number, to: number): boolean {
  let [low, high] = [0, yieldEnds.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (yieldEnds[middle] > from) high = middle;
    else low = middle + 1;
  }
  return low < yieldEnds.length && yieldEnds[low] <= to;
}
