/*
 * Note [Twins]
 *
 * A generator function is compiled where it stands if nothing but makers and compiled `yield*`s can see it. Any
 * other that they use stays as it is for its other callers, and they get a copy under a new name: its twin.
 * That is done to the syntax tree, before anything else. So all later steps see only the first kind.
 */
import type { Binding, NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { analyse, forgetScopes } from "../babel.js";
import { cannotCompile } from "../errors.js";
import { parametersOf } from "./functions.js";
import type { Makers } from "./makers.js";
import type { Names } from "../names.js";
import { normalise } from "./normalise.js";
import type { Edit } from "../splice.js";
import { endOf, replaceNode, spanning, startOf, structuredCopy } from "../syntax.js";
import {
  findUses,
  isExported,
  valueReferences,
  withWrappers,
  type BodyNode,
  type Use,
  type Wrapper,
} from "./uses.js";

/** A generator function to compile. */
export interface Body {
  readonly node: BodyNode;
  readonly name: string;
  readonly isStrict: boolean;
  readonly uses: readonly Use[];
  /** In `const f = fn(function* …)`, each mention of `f`. */
  readonly ownName: ReadonlySet<t.Node>;
}

/** Generators are known here by where they start in the source, which holds for their twins too. */
export interface Verdicts {
  /** Those that are not plainly given to a maker. If one cannot be compiled, it still runs natively. */
  readonly optional: Set<number>;
  /** Those that could not be compiled, and why. */
  readonly refused: Map<number, string>;
  /** Where each of those that are being compiled ends. */
  readonly spans: Map<number, number>;
}

/** Outermost first, so that a body sees those nested in it as they were written. `edits` hold all of them, and
 * the `wrappings` of clauses/handlers.ts. */
export function findBodies(
  file: t.File,
  makers: Makers,
  names: Names,
  verdicts: Verdicts,
  wrappings: ReadonlySet<t.Node>,
): { bodies: Body[]; refusedUses: Use[]; edits: Edit[] } {
  const twins = new Map<t.Node, number>();
  for (;;) {
    forgetScopes();
    const { uses, wrappers } = findUses(analyse(file), makers);
    const isRefused = ({ generator }: Use): boolean => verdicts.refused.has(startOf(generator.node));
    const used = usesInForce(uses.filter((use) => !isRefused(use) && isWithinReach(use)));
    for (const [{ node }, own] of used) {
      verdicts.spans.set(startOf(node), endOf(node));
      if (!own.every(isPlain)) verdicts.optional.add(startOf(node));
    }

    const unwrapped = wrappers.filter(({ node }) => !verdicts.refused.has(startOf(node)));
    for (const wrapper of unwrapped) verdicts.optional.add(startOf(toGenerator(wrapper)));
    if (unwrapped.length > 0) continue;

    const shared = sharedGenerators(used);
    for (const generator of shared) verdicts.optional.add(startOf(generator.node));
    if (shared.length > 0) {
      makeTwins(shared, used, names, twins);
      continue;
    }

    const bodies = [...used].map(([generator, own]) => body(generator, own));
    const refusedUses = uses.filter((use) => use.given && isRefused(use));
    const edits = editsFor(file, bodies, refusedUses, twins, wrappings);
    if (edits.map(({ node }) => node && normalise(node)).includes(true)) continue;
    return { bodies: bodies.sort((a, b) => startOf(a.node) - startOf(b.node)), refusedUses, edits };
  }
}

type Used = Map<NodePath<BodyNode>, Use[]>;

/** A `yield*` counts only if the function that it stands in is compiled. */
function usesInForce(uses: Use[]): Used {
  const used: Used = new Map();
  const byCaller = new Map<t.Node | undefined, Use[]>();
  for (const use of uses) byCaller.set(use.caller, [...(byCaller.get(use.caller) ?? []), use]);
  const inForce = byCaller.get(undefined) ?? [];
  for (const use of inForce) {
    if (!used.has(use.generator)) {
      used.set(use.generator, []);
      inForce.push(...(byCaller.get(use.generator.node) ?? []));
    }
    used.get(use.generator)?.push(use);
  }
  return used;
}

/** Whether there would be a place for a twin. */
function isWithinReach({ generator }: Use): boolean {
  return statementOf(generator)?.inList ?? true;
}

function isPlain({ given, reference, generator, caller }: Use): boolean {
  if (given === undefined) return caller === generator.node && generator.isFunctionExpression();
  const isArgument = withWrappers(reference).parent === given.call;
  return isArgument && !given.maker.isReexported;
}

/** The statement that gives the generator its name, if any does. */
function statementOf(generator: NodePath<BodyNode>): NodePath | undefined {
  const declarator = withWrappers(generator).parentPath;
  const declaration = generator.isDeclaration()
    ? generator
    : declarator?.isVariableDeclarator() && declarator.parentPath;
  if (!declaration) return undefined;
  return declaration.parentPath?.isExportDeclaration() ? declaration.parentPath : declaration;
}

function bindingsOf(generator: NodePath<BodyNode>): Binding[] {
  const { node, scope } = generator;
  const { parent } = withWrappers(generator);
  const outerName = t.isVariableDeclarator(parent) ? parent.id : generator.isDeclaration() ? node.id : null;
  const ownName = node.id && scope.getOwnBinding(node.id.name);
  return [
    t.isIdentifier(outerName) ? scope.parent.getBinding(outerName.name) : undefined,
    ownName?.kind === "local" ? ownName : undefined,
  ].filter((binding) => binding !== undefined);
}

/** Those that native code needs too, innermost first. */
function sharedGenerators(used: Used): NodePath<BodyNode>[] {
  const shared = new Set<NodePath<BodyNode>>();
  for (const [generator, uses] of used) {
    const references = new Set(uses.map(({ reference }) => reference.node));
    const bindings = bindingsOf(generator);
    const other = bindings.flatMap(valueReferences).find(({ node }) => !references.has(node));
    if (other && !statementOf(generator)) {
      const name = generator.node.id?.name;
      throw cannotCompile(
        other.node,
        `Once compiled, \`${name}\` is no generator function. Use it only as yield* ${name}(…), or declare it apart.`,
      );
    }
    if (other || bindings.some(isExported)) shared.add(generator);
  }
  for (const { node } of shared) {
    for (const [generator, uses] of used) {
      if (statementOf(generator) && uses.some(({ caller }) => caller === node)) shared.add(generator);
    }
  }
  return [...shared].sort((a, b) => startOf(b.node) - startOf(a.node));
}

/** See Note [Twins]. `twins` gets the place in the source at which each is to be put. */
function makeTwins(shared: NodePath<BodyNode>[], used: Used, names: Names, twins: Map<t.Node, number>): void {
  const twinNames = new Map(shared.map((generator) => [generator, names.fresh(nameOf(generator))]));
  const renamed = shared.flatMap((generator) =>
    (used.get(generator) ?? []).flatMap(({ reference: { node }, caller }) =>
      t.isIdentifier(node) ? [{ node, caller, name: node.name, generator }] : [],
    ),
  );
  for (const { node, generator } of renamed) node.name = twinNames.get(generator) ?? node.name;
  for (const [generator, twinName] of twinNames) {
    const { container, node: statement } = statementOf(generator) ?? generator;
    const twin = t.removeComments({
      ...structuredCopy(generator.node),
      type: "FunctionDeclaration" as const,
    });
    const declaration = Object.assign(twin, { id: t.identifier(twinName), extra: undefined });
    refuseSecondName(generator, used);
    if (Array.isArray(container)) container.splice(container.indexOf(statement) + 1, 0, declaration);
    twins.set(declaration, twins.get(statement) ?? endOf(statement));
    for (const { node, caller, name } of renamed) if (caller === generator.node) node.name = name;
  }
}

/** A twin is a declaration, so it has no name of its own by which to reach the original. */
function refuseSecondName(generator: NodePath<BodyNode>, used: Used): void {
  const [outer, own] = bindingsOf(generator);
  if (!own || own.identifier.name === outer.identifier.name) return;
  const references = new Set(used.get(generator)?.map(({ reference }) => reference));
  const other = valueReferences(own).find((reference) => !references.has(reference));
  if (other)
    throw cannotCompile(other.node, `This generator has two names. Write \`${outer.identifier.name}\` here.`);
}

/** `(x) => walk(x)` becomes `function* (x) { return yield* walk(x); }`. */
function toGenerator({ node, call }: Wrapper): t.Node {
  const delegation = spanning(t.yieldExpression(call, true), call);
  const block = spanning(t.blockStatement([spanning(t.returnStatement(delegation), call)]), call);
  return replaceNode(node, t.functionExpression(null, parametersOf(node), block, true));
}

function body(generator: NodePath<BodyNode>, uses: Use[]): Body {
  const { given, reference } = uses[0];
  const call = given && reference.findParent(({ node }) => node === given.call);
  const isInline = reference === generator && !generator.node.id;
  const name = isInline ? ((call && assignedName(call)) ?? given?.maker.name ?? "gen") : nameOf(generator);
  const ownName = new Set(
    reference === generator &&
      given?.maker.name === "fn" &&
      call &&
      withWrappers(reference).parent === call.node
      ? mentionsOf(call)
      : [],
  );
  return { node: generator.node, name, uses, ownName, isStrict: generator.get("body").isInStrictMode() };
}

function mentionsOf(value: NodePath): t.Node[] {
  const { parent, scope } = withWrappers(value);
  const binding =
    t.isVariableDeclarator(parent) && t.isIdentifier(parent.id)
      ? scope.getBinding(parent.id.name)
      : undefined;
  return binding?.kind === "const" ? binding.referencePaths.map(({ node }) => node) : [];
}

function nameOf(generator: NodePath<BodyNode>): string {
  return bindingsOf(generator)[0]?.identifier.name ?? generator.node.id?.name ?? "gen";
}

function assignedName({ parent }: NodePath): string | undefined {
  if (t.isVariableDeclarator(parent) && t.isIdentifier(parent.id)) return parent.id.name;
  if (t.isProperty(parent) && t.isIdentifier(parent.key)) return parent.key.name;
  return undefined;
}

/** The outermost of the nodes that will change. */
function editsFor(
  file: t.File,
  bodies: Body[],
  refusedUses: Use[],
  twins: Map<t.Node, number>,
  wrappings: ReadonlySet<t.Node>,
): Edit[] {
  const givens = [...bodies.flatMap(({ uses }) => uses), ...refusedUses].flatMap(({ given }) => given ?? []);
  const changed = new Set<t.Node>([
    ...bodies.map(({ node }) => node),
    ...givens.flatMap(({ call, aliases }) => [call, ...aliases]),
    ...twins.keys(),
  ]);
  const edits: Edit[] = [];
  const added = new Set<t.Node>();
  t.traverseFast(file, (node) => {
    if (added.has(node)) return t.traverseFast.skip;
    if (wrappings.has(node) && t.isCallExpression(node)) {
      // Its first argument is the user's text, which stays.
      const [start, end, additions] = [startOf(node), endOf(node), node.arguments.slice(1)];
      added.add(additions[0]);
      edits.push(
        { node: node.callee, start, end: start, after: "(" },
        ...additions.map((addition) => ({ node: addition, start: end, end, before: ", " })),
        { node: null, start: end, end, after: ")" },
      );
    }
    if (!changed.has(node)) return undefined;
    edits.push({ node, start: twins.get(node) ?? startOf(node), end: twins.get(node) ?? endOf(node) });
    return t.traverseFast.skip;
  });
  return edits;
}
