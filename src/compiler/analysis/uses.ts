/* The places where a generator function of this file stands for an effectful function. */
import type { Binding, NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { holds, isAboutTheCall, isLikeAnArrow, isPlainFunction, soleResultOf } from "./functions.js";
import { hasBareYield, isGeneratorNode } from "./generators.js";
import type { Maker, Makers } from "./makers.js";
import { bare, isTypeOnly } from "../syntax.js";

export type BodyNode = t.FunctionExpression | t.FunctionDeclaration;

export interface Use {
  readonly generator: NodePath<BodyNode>;
  /** The function itself, or its name. */
  readonly reference: NodePath;
  /** What is given to a maker: the reference, or what `bind` or a constant makes of it. */
  readonly given?: Given;
  /** Or else the function in which `yield*` runs a call of it. */
  readonly caller?: t.Node;
}

export interface Given {
  readonly maker: Maker;
  readonly call: t.CallExpression;
  /** The values of the constants on the way. */
  readonly aliases: readonly t.Node[];
}

/** A plain function, given to a maker, that only calls a generator: `gen(() => walk(tree))`. */
export interface Wrapper {
  readonly node: t.Function;
  readonly call: t.CallExpression;
}

/** Asks for `fn(function* …)` to be compiled to its step alone. The request is kept in the node, so that its copies have it too. */
export function wantedAsStep(call: t.Expression): t.Expression {
  return { ...call, extra: { ...call.extra, isWantedAsStep: true } };
}

export function isWantedAsStep({ given }: Use): boolean {
  return given?.call.extra?.isWantedAsStep === true;
}

/** What is known of the compiled copy of a marked generator: see Note [Marks] in marks.ts. */
export interface Copy {
  readonly name: string;
  readonly isOnlyCopy: boolean;
}

/** Has `call` count as a call of `fn`. */
export function asCopy(call: t.CallExpression, copy: Copy): t.CallExpression {
  return Object.assign(call, { extra: { copy } });
}

export function copyOf(call: t.Node | undefined): Copy | undefined {
  // Babel's `extra` has no types.
  return call?.extra?.copy as Copy | undefined;
}

/** As a field of an instance, or as a property that a function sets. An object that is passed on may be one of clauses. */
export function isMadePerObject({ reference, given }: Use): boolean {
  const call = withWrappers(reference).parentPath;
  if (!call || call.node !== given?.call) return false;
  const { parent, parentPath: holder } = withWrappers(call);
  if (t.isClassProperty(parent) || t.isClassPrivateProperty(parent)) return !parent.static;
  const isProperty = t.isAssignmentExpression(parent)
    ? t.isMemberExpression(parent.left)
    : t.isObjectProperty(parent) &&
      !!holder?.parentPath &&
      withWrappers(holder.parentPath).listKey !== "arguments";
  return isProperty && call.getFunctionParent() !== null;
}

export function findUses(program: NodePath<t.Program>, makers: Makers): { uses: Use[]; wrappers: Wrapper[] } {
  const uses: Use[] = [];
  const wrappers: Wrapper[] = [];
  const makerOf = (call: NodePath | null): Maker | undefined => {
    if (!call?.isCallExpression() || call.node.arguments.length !== 1) return undefined;
    return copyOf(call.node) ? { name: "fn", isReexported: true } : makers.of(call.node.callee, call.scope);
  };
  const isOnlyGiven = (alias: Binding): boolean =>
    !isExported(alias) &&
    valueReferences(alias).every((reference) => {
      const argument = withWrappers(reference);
      return argument.listKey === "arguments" && makerOf(argument.parentPath) !== undefined;
    });

  program.traverse({
    CallExpression(path) {
      if (path.node.arguments.length !== 1) return;
      const argument = unwrapped(path.get("arguments")[0]);
      // The argument is looked at first, because the callee may take other modules to be read.
      const found = generatorAt(argument, isOnlyGiven);
      const wrapper = wrapperAt(argument);
      const maker = found || wrapper ? makerOf(path) : undefined;
      if (maker && found) uses.push({ ...found, given: { maker, call: path.node, aliases: found.aliases } });
      else if (maker && wrapper) wrappers.push(wrapper);
    },
    YieldExpression(path) {
      const [operand, owner] = [path.get("argument"), path.getFunctionParent()];
      // What a copy calls has been marked, or else has to stay native for the copy's original.
      if (!path.node.delegate || !operand.hasNode() || copyOf(owner?.parent)) return;
      for (const found of generatorsCalledBy(operand))
        if (!hasBareYield(found.generator.node)) uses.push({ ...found, caller: owner?.node });
    },
  });
  return { uses, wrappers };
}

type Found = Pick<Use, "generator" | "reference"> & { readonly aliases: t.Node[] };

function generatorAt(outer: NodePath, mayFollow: (alias: Binding) => boolean): Found | undefined {
  const aliases: t.Node[] = [];
  for (let path = unwrapped(outer); !aliases.slice(0, -1).includes(path.node);) {
    if (isGenerator(path)) return { generator: path, reference: path, aliases };
    const bound = path.isCallExpression() ? receiverOf(path.get("callee"), /^bind$/) : undefined;
    if (bound) {
      path = bound;
      continue;
    }
    const binding = path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
    const definition = binding?.constant ? definitionOf(binding) : undefined;
    if (!binding || !definition) return undefined;
    if (isGenerator(definition)) return { generator: definition, reference: path, aliases };
    if (!(definition.isCallExpression() || definition.isIdentifier()) || !mayFollow(binding))
      return undefined;
    aliases.push(definition.node);
    path = definition;
  }
  return undefined;
}

function generatorsCalledBy(outer: NodePath): Found[] {
  const path = unwrapped(outer);
  if (path.isConditionalExpression())
    return [path.get("consequent"), path.get("alternate")].flatMap(generatorsCalledBy);
  if (path.isLogicalExpression()) return generatorsCalledBy(path.get("right"));
  if (!path.isCallExpression()) return [];
  const callee = path.get("callee");
  const found = generatorAt(receiverOf(callee, /^(call|apply)$/) ?? callee, () => false);
  return found ? [found] : [];
}

/** It has to mean the same as a `function*`, which has a `this` of its own. */
function wrapperAt(path: NodePath): Wrapper | undefined {
  if (!isPlainFunction(path)) return undefined;
  const call = soleResultOf(path);
  if (!call?.isCallExpression() || generatorsCalledBy(call).length === 0) return undefined;
  return isLikeAnArrow(path) && !holds(path.node, isAboutTheCall)
    ? { node: path.node, call: call.node }
    : undefined;
}

/** The `f` of `f.method`. */
function receiverOf(callee: NodePath, method: RegExp): NodePath | undefined {
  const path = unwrapped(callee);
  if (!path.isMemberExpression({ computed: false })) return undefined;
  const { property } = path.node;
  return t.isIdentifier(property) && method.test(property.name) ? unwrapped(path.get("object")) : undefined;
}

function definitionOf({ path }: Binding): NodePath | undefined {
  if (!path.isVariableDeclarator()) return path;
  const init = path.get("init");
  return t.isIdentifier(path.node.id) && init.hasNode() ? unwrapped(init) : undefined;
}

export function valueReferences({ referencePaths }: Binding): NodePath[] {
  return referencePaths.filter((path) => !path.findParent(({ node }) => isTypeOnly(node)));
}

export function isExported({ path }: Binding): boolean {
  return t.isExportDeclaration(path.isVariableDeclarator() ? path.parentPath.parent : path.parent);
}

function isGenerator(path: NodePath): path is NodePath<BodyNode> {
  const { node } = path;
  return isGeneratorNode(node) && !t.isMethod(node) && !node.extra?.isMarked;
}

/** esbuild's keepNames puts `__name(…)` round a function. */
function isNaming(node: t.Node): boolean {
  return t.isCallExpression(node) && t.isIdentifier(node.callee, { name: "__name" });
}

export function unwrapped(path: NodePath): NodePath {
  if (bare(path.node) !== path.node) return unwrapped([path.get("expression")].flat()[0]);
  return path.isCallExpression() && isNaming(path.node) ? unwrapped(path.get("arguments")[0]) : path;
}

/** The way back from `unwrapped`. */
export function withWrappers(path: NodePath): NodePath {
  const { parent, parentPath } = path;
  return parentPath && (bare(parent) !== parent || isNaming(parent)) ? withWrappers(parentPath) : path;
}
