/* Finds the generators to compile where they stand, and marks the others: see Note [Marks] in marks.ts. */
import type { Binding, NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { analyse, forgetScopes } from "../babel.js";
import { cannotCompile } from "../errors.js";
import { parametersOf } from "./functions.js";
import { requireCopiable } from "./copies.js";
import { mayRunEffects, possibleBodies } from "./generators.js";
import { canBeMarked, type Marks } from "./marks.js";
import type { Makers } from "./makers.js";
import { normalise } from "./normalise.js";
import type { Edit } from "../splice.js";
import { endOf, replaceNode, spanning, startOf } from "../syntax.js";
import {
  copyOf,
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
  /** Whether native callers step through it too: see runtime/iterating.ts. */
  readonly isOnlyCopy: boolean;
  readonly uses: readonly Use[];
  /** In `const f = fn(function* …)`, each mention of `f`. */
  readonly ownName: ReadonlySet<t.Node>;
}

/** Generators are known here by where they start in the source, which holds for their copies too. */
export interface Verdicts {
  /** Those that are not plainly given to a maker. If one cannot be compiled, it still runs natively. */
  readonly optional: Set<number>;
  /** Those that could not be compiled, and why. */
  readonly refused: Map<number, string>;
  /** Where each of those that are being compiled ends. */
  readonly spans: Map<number, number>;
}

/** Outermost first, so that a body sees those nested in it as they were written. `edits` hold all of them, and
 * the `wrappings` of clauses/handlers.ts. With no `marks`, a generator that native code can see stays native. */
export function findBodies(
  file: t.File,
  makers: Makers,
  marks: Marks | null,
  verdicts: Verdicts,
  wrappings: ReadonlySet<t.Node>,
): { bodies: Body[]; refusedUses: Use[]; edits: Edit[] } {
  for (let hasMarked = false; ;) {
    forgetScopes();
    const program = analyse(file);
    const { uses, wrappers } = findUses(program, makers);
    const isRefused = ({ generator }: Use): boolean => verdicts.refused.has(startOf(generator.node));
    const used = unshared(
      uses.filter((use) => !isRefused(use)),
      verdicts,
    );

    const unwrapped = wrappers.filter(({ node }) => !verdicts.refused.has(startOf(node)));
    for (const wrapper of unwrapped) verdicts.optional.add(startOf(toGenerator(wrapper)));
    if (unwrapped.length > 0) continue;

    const refusedUses = uses.filter((use) => use.given && isRefused(use));
    if (marks && !hasMarked) {
      hasMarked = true;
      if (markOthers(program, used, refusedUses, marks, verdicts)) continue;
    }

    const bodies = [...used].map(([generator, own]) => body(generator, own));
    const edits = editsFor(file, bodies, refusedUses, marks, wrappings);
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

/** The uses in force of the generators that no native code needs. */
function unshared(uses: Use[], verdicts: Verdicts): Used {
  const used = usesInForce(uses);
  for (const [{ node }, own] of used) {
    verdicts.spans.set(startOf(node), endOf(node));
    if (!own.every(isPlain)) verdicts.optional.add(startOf(node));
  }
  const shared = new Set(
    [...used].flatMap(([generator, own]) => (isShared(generator, own) ? generator : [])),
  );
  if (shared.size === 0) return used;
  return unshared(
    uses.filter(({ generator }) => !shared.has(generator)),
    verdicts,
  );
}

/** Gives whether there were any. */
function markOthers(
  program: NodePath<t.Program>,
  used: Used,
  refusedUses: Use[],
  marks: Marks,
  verdicts: Verdicts,
): boolean {
  const given = refusedUses.flatMap(({ reference, generator }) => (reference === generator ? generator : []));
  const settled = new Set<t.Node>([...used.keys(), ...given].map(({ node }) => node));
  const others = possibleBodies(program).filter((each) => !settled.has(each.node) && canBeMarked(each));
  if (used.size === 0 && !others.some(mayRunEffects)) return false;
  const refusals = others.map((generator) => {
    const start = startOf(generator.node);
    if (verdicts.refused.has(start)) return verdicts.refused.get(start);
    verdicts.optional.add(start);
    verdicts.spans.set(start, endOf(generator.node));
    return void requireCopiable(generator);
  });
  others.forEach((generator, index) => marks.add(generator, refusals[index]));
  return others.length > 0;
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

/** Whether native code needs it too. */
function isShared(generator: NodePath<BodyNode>, uses: Use[]): boolean {
  const references = new Set(uses.map(({ reference }) => reference.node));
  const bindings = bindingsOf(generator);
  const other = bindings.flatMap(valueReferences).find(({ node }) => !references.has(node));
  const statement = statementOf(generator);
  if (other && !statement) {
    const name = generator.node.id?.name;
    throw cannotCompile(
      other.node,
      `Once compiled, \`${name}\` is no generator function. Use it only as yield* ${name}(…), or declare it apart.`,
    );
  }
  return !!other || bindings.some(isExported) || statement?.inList === false;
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
  const copy = copyOf(given?.call);
  const name =
    copy?.name ??
    (isInline ? ((call && assignedName(call)) ?? given?.maker.name ?? "gen") : nameOf(generator));
  const ownName = new Set(
    reference === generator &&
      given?.maker.name === "fn" &&
      call &&
      withWrappers(reference).parent === call.node
      ? mentionsOf(call)
      : [],
  );
  return {
    node: generator.node,
    name,
    uses,
    ownName,
    isStrict: generator.get("body").isInStrictMode(),
    isOnlyCopy: !!copy?.isOnlyCopy,
  };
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
  marks: Marks | null,
  wrappings: ReadonlySet<t.Node>,
): Edit[] {
  const givens = [...bodies.flatMap(({ uses }) => uses), ...refusedUses].flatMap(({ given }) => given ?? []);
  const changed = new Set<t.Node>([
    ...bodies.map(({ node }) => node),
    ...givens.flatMap(({ call, aliases }) => [call, ...aliases]),
    ...(marks ? [...marks.changed, ...marks.inserted] : []),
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
    edits.push({ node, start: startOf(node), end: endOf(node) });
    return t.traverseFast.skip;
  });
  return edits;
}
