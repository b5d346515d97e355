/*
 * Note [Where a variable lives]
 *
 * A resumption enters the compiled function anew, so the variables of every block that it can land in move to the
 * top of the function, where one statement saves them and one restores them. Each resumption thereby has its own.
 *
 * A closure still holds the variable of the call that made it. That is harmless if the variable never changes
 * afterwards. If it may change, or may be reached before it is initialised, it lives in a box instead: see
 * runtime/boxes.ts. And a closure made in a loop needs a variable for each iteration, so the loop declares it again
 * and a mirror at the top of the function carries the value.
 *
 * V8 allocates a context for the variables that closures hold as soon as their function is entered. So where only the
 * closures in calls like `yield* f(() => x)` hold a constant, each gets a copy, and other paths allocate nothing.
 *
 * Under `debug` they stay in their blocks, and each has a mirror: see Note [Code for a debugger] in lowering/debugging.ts.
 */
import type { Binding, NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { Body } from "./bodies.js";
import { needsBox } from "./boxing.js";
import { cannotCompile } from "../errors.js";
import type { Made } from "./made.js";
import type { Names } from "../names.js";
import type { Occurrence, Occurrences } from "./occurrences.js";
import { placeOf, rewrite } from "./renaming.js";
import type { Survey } from "./survey.js";
import { contains, endOf, startOf } from "../syntax.js";

export interface Variable {
  readonly name: string;
  readonly sourceName: string;
  readonly kind: "let" | "const" | "var";
  readonly isBoxed: boolean;
  readonly mirror: string | null;
  /** See Note [Views of a box] in runtime/box-views.ts. */
  readonly view: string | null;
  /** Whether its value may be needed after a `yield*`. */
  readonly isSaved: boolean;
  readonly declaration: t.Identifier;
  /** The offset from which a `yield*` sees it with a value. */
  readonly setAt: number;
  /** The ways from it to the objects that the call itself has made. */
  readonly made: Made | undefined;
}

export interface Variables {
  /** Under `debug`, where names repeat, a variable that has a mirror goes by the name of that. */
  readonly byName: Map<string, Variable>;
  readonly byScope: Map<t.Node, Variable[]>;
  /** The variables that each loop declares again for each iteration. */
  readonly byLoop: Map<t.Node, Variable[]>;
  /** Reads that give the same value however late they are made. */
  readonly constantReads: Set<t.Node>;
  /** The variables that each closure gets a copy of. */
  readonly copiedFor: Map<t.Node, Variable[]>;
  /** What each declared function or class is assigned to. */
  readonly declared: Map<t.Node, t.Identifier | t.MemberExpression>;
}

/** Who looks at the variables, besides the program. Both want to see those that it no longer needs. */
export interface Audience {
  /** See inspection.ts. */
  readonly isInspected: boolean;
  readonly isDebug: boolean;
}

/** Decides where each variable of `body` lives, and rewrites its occurrences to match. */
export function placeVariables(
  body: Body,
  survey: Survey,
  occurrences: Occurrences,
  names: Names,
  { isInspected, isDebug }: Audience,
  madeBy: ReadonlyMap<Binding, Made>,
): Variables {
  const variables: Variables = {
    byName: new Map(),
    byScope: new Map(),
    byLoop: new Map(),
    constantReads: new Set(),
    copiedFor: new Map(),
    declared: new Map(),
  };
  const mentions = countMentions(body.node);
  // A closure can go on changing a variable long after its block, yield or no yield, has ended.
  for (const [binding, all] of occurrences) {
    if (!all.some(({ role, closure }) => role === "write" && closure)) continue;
    binding.scope.path.find(({ node }) => survey.lowered.has(node) || !survey.lowered.add(node));
  }
  for (const [binding, all] of occurrences) {
    if (binding.kind !== "local" && survey.lowered.has(binding.scope.block)) place(binding, all);
  }
  return variables;

  function place(binding: Binding, all: Occurrence[]): void {
    const scope = binding.scope.block;
    const sourceName = binding.identifier.name;
    const kind = binding.kind === "var" || binding.kind === "const" ? binding.kind : "let";
    const writes = all.filter((occurrence) => isWrite(occurrence, binding));
    if (binding.kind === "param") refuseAliasedParameter(body, survey, all, writes);
    const loops = all.some(({ closure }) => closure) ? enclosingLoops(binding.scope.path, body.node) : [];
    const isBoxed = needsBox(binding, all, writes, loops.length > 0, survey);
    // A name in a parameter's default may mean something outside, even if the body declares that name too.
    const isOutermost =
      scope === body.node && (binding.kind === "param" || body.node.params.every((p) => t.isIdentifier(p)));
    const canHaveName = sourceName !== "undefined" && sourceName !== "let";
    const keepsName = isDebug ? !isBoxed : isOutermost || mentions?.get(sourceName) === all.length;
    // A debugger lists these too, and they should not pass for the user's.
    const newName = (): string => names.fresh(isDebug ? names.local(sourceName).name : sourceName);
    const name = keepsName && canHaveName ? sourceName : newName();
    const liveFrom = isBoxed || kind === "var" ? startOf(scope) : firstSetAt(binding);
    const made = isBoxed ? undefined : madeBy.get(binding);
    // What is watched stays in the frame during a `yield* f(x)` that is its last use, since `f` may change it.
    const liveTo = all.reduce((end, { settledAt }) => Math.max(end, settledAt), 0) + (made ? 1 : 0);
    const isLive = hasYieldBetween(survey.yieldEnds, liveFrom, liveTo);
    const variable: Variable = {
      name,
      sourceName,
      kind,
      isBoxed,
      mirror: (isDebug ? !isOutermost : loops.length > 0) ? newName() : null,
      view: isDebug && isBoxed && canHaveName ? newName() : null,
      isSaved: isLive || isInspected || isDebug,
      declaration: binding.identifier,
      setAt: surelySetAt(binding),
      // A debugger should bring no warnings of its own.
      made: isLive || !isDebug ? made : undefined,
    };
    if (isDebug) keepInBlock(variable, scope);
    else moveToTop(variable, scope, all, loops, !isBoxed && writes.length === 0);
    for (const occurrence of all) {
      const { parent, key } = occurrence.path;
      if (t.isDeclaration(parent) && key === "id")
        variables.declared.set(parent, placeOf(occurrence, variable));
      else rewrite(occurrence, variable, survey, names);
    }
  }

  function keepInBlock(variable: Variable, scope: t.Node): void {
    const { name, mirror, declaration } = variable;
    variables.byName.set(mirror ?? name, variable);
    // Babel has one scope for parameters and the block after them, whose variables a default value cannot see.
    const block = t.isFunction(scope) || t.isCatchClause(scope) ? scope.body : null;
    append(variables.byScope, mirror && block && contains(block, declaration) ? block : scope, variable);
    if (t.isLoop(scope)) append(variables.byLoop, scope, variable);
  }

  function moveToTop(
    variable: Variable,
    scope: t.Node,
    all: Occurrence[],
    loops: t.Node[],
    isConstant: boolean,
  ): void {
    variables.byName.set(variable.name, variable);
    append(variables.byScope, scope, variable);
    // The head of a loop is first run outside the loop, so the loop around that needs the variable too.
    for (const loop of loops.slice(0, loops[0] === scope ? 2 : 1)) append(variables.byLoop, loop, variable);
    if (!isConstant) return;
    const closures = [...new Set(all.flatMap(({ closure }) => closure ?? []))];
    if (loops.length === 0 && closures.every(isArgumentAtSite))
      for (const { node } of closures) append(variables.copiedFor, node, variable);
    for (const { path } of all) variables.constantReads.add(path.node);
  }
}

/** In the order of their fields in a frame. */
export function savedVariables({ byName }: Variables): Variable[] {
  return [...byName.values()].filter(({ isSaved }) => isSaved);
}

function isArgumentAtSite({ listKey, parentPath }: NodePath): boolean {
  return listKey === "arguments" && t.isYieldExpression(parentPath?.parent);
}

function append(groups: Map<t.Node, Variable[]>, key: t.Node, variable: Variable): void {
  if (!groups.has(key)) groups.set(key, []);
  groups.get(key)?.push(variable);
}

/**
 * A variable that has all the mentions of its name hides nothing at the top of the function, and keeps that name
 * for messages and debuggers. JSX mentions its factory without a word, so then none is known to.
 */
function countMentions(body: t.Node): Map<string, number> | null {
  const counts = new Map<string, number>();
  const propertyNames = new Set<t.Node>();
  let hasJsx = false;
  t.traverseFast(body, (node) => {
    hasJsx ||= t.isJSX(node);
    if ("computed" in node && !node.computed) propertyNames.add("key" in node ? node.key : node.property);
    if (t.isIdentifier(node) && !propertyNames.has(node))
      counts.set(node.name, (counts.get(node.name) ?? 0) + 1);
  });
  return hasJsx ? null : counts;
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
      'Outside strict mode, `arguments` and the parameters change each other. Add "use strict" at the top of the file.',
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

/** The earliest place at which the variable may hold its value. */
function firstSetAt({ path, scope }: Binding): number {
  const { node } = path;
  if (t.isVariableDeclarator(node) && t.isIdentifier(node.id)) return endOf(node);
  return t.isVariableDeclarator(node) ? startOf(node) : startOf(scope.block);
}

function surelySetAt(binding: Binding): number {
  const { node, parentPath } = binding.path;
  const loop = parentPath?.parent;
  if (t.isForXStatement(loop) && loop.left === parentPath?.node) return startOf(loop.body);
  return t.isVariableDeclarator(node) || t.isClassDeclaration(node) ? endOf(node) : firstSetAt(binding);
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
