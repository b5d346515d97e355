/* Makes the compiled copy of a marked generator, and the handshake that leads to it. See Note [Marks] in marks.ts. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { cannotCompile } from "../errors.js";
import type { Names } from "../names.js";
import { dot, isConstant, onOneLine, replaceNode, spanning, structuredCopy } from "../syntax.js";
import { holds, isDynamicScope, parametersOf } from "./functions.js";
import { isGeneratorNode, ownNodes, type GeneratorNode } from "./generators.js";
import { asCopy, withWrappers } from "./uses.js";

export interface Copying {
  readonly names: Names;
  readonly name: string;
  readonly tag: string;
  /** Coverage has to count each statement once. */
  readonly wantsOneCopy: boolean;
}

/** Throws if a copy could not mean what the generator does. */
export function requireCopiable(generator: NodePath<GeneratorNode>): void {
  const { node, scope } = generator;
  const own = new Set(ownNodes(node).map(([each]) => each));
  generator.traverse({
    Super({ node: word, parentPath: member }) {
      if (own.has(word) && !isReadOrCalled(member))
        throw cannotCompile(
          word,
          "Only a read or a call of `super` is compiled. Move this to a plain method.",
        );
    },
  });
  for (const { kind, constant, referencePaths, constantViolations } of Object.values(scope.bindings)) {
    if (kind !== "param" || constant) continue;
    const captured = [...referencePaths, ...constantViolations].find(
      (use) => use.getFunctionParent() !== generator && !use.findParent((outer) => outer.node === node.body),
    );
    if (captured)
      throw cannotCompile(
        captured.node,
        "A default value captures a parameter that changes. Set it in the body.",
      );
  }
}

function isReadOrCalled(member: NodePath): boolean {
  const { parent, parentPath, key } = withWrappers(member);
  return !(
    key === "tag" ||
    (key === "callee" && parent !== member.parent) ||
    (key === "left" && !t.isBinary(parent)) ||
    (key === "value" && t.isObjectPattern(parentPath?.parent)) ||
    t.isUpdateExpression(parent) ||
    t.isUnaryExpression(parent, { operator: "delete" }) ||
    t.isArrayPattern(parent) ||
    t.isRestElement(parent)
  );
}

/** Opens the generator with its handshake. Gives the arguments that its mark takes after the tag. */
export function copyGenerator(node: GeneratorNode, copying: Copying): t.Expression[] {
  const { names, name, tag } = copying;
  // Nothing outside a private method knows the object that its `super` starts from.
  const needsInside = t.isClassPrivateMethod(node) && ownNodes(node).some(([each]) => t.isSuper(each));
  const isOnlyCopy = copying.wantsOneCopy || needsInside || holdsGenerator(node.body);
  const here = <N extends t.Node>(made: N): N => spanning(made, node);
  const body = isOnlyCopy ? node.body : structuredCopy(node.body);
  const copy = here(t.functionExpression(null, [], body, true));
  const { args, takesSameArguments } = passParameters(node, copy, names);
  const usesSuper = redirectSuper(copy, names);
  const effectful = asCopy(here(t.callExpression(names.local("copy"), [copy])), { name, isOnlyCopy });
  const call = [here(t.thisExpression()), args];

  if (isOnlyCopy) {
    const [self, key] = [names.local("self"), names.local("key")];
    const read = t.arrowFunctionExpression([self, key], t.memberExpression(t.super(), key, true));
    const superOf = t.variableDeclaration("const", [t.variableDeclarator(names.local("super"), read)]);
    const run = names.call("claimOrIterate", t.stringLiteral(tag), effectful, ...call);
    const statements = [...(usesSuper ? [superOf] : []), t.returnStatement(t.yieldExpression(run, true))];
    const directives = body.directives.map((directive) => structuredCopy(directive));
    node.body = spanning(t.blockStatement(statements, directives), body);
    return [];
  }
  const isClaimed = names.call("isClaimed", t.stringLiteral(tag));
  const handshake = t.ifStatement(isClaimed, t.returnStatement(names.call("claimed", ...call)));
  node.body.body.unshift(onOneLine(spanning(handshake, { ...node.body, end: node.body.start })));
  // The copy stands outside the generator, and so is given what only the inside can see.
  const ownName = t.isFunctionExpression(node) && node.id ? [here(t.identifier(node.id.name))] : [];
  const maker = here(t.arrowFunctionExpression(usesSuper ? [names.local("super")] : ownName, effectful));
  const entry = takesSameArguments ? t.booleanLiteral(true) : entryOf(node, args, names);
  return [maker, entry];
}

/** Makes a plain function that evaluates the generator's defaults and patterns, and calls the copy with `args`. */
function entryOf(node: GeneratorNode, args: t.Expression, names: Names): t.Expression {
  const ownName = t.isFunctionExpression(node) ? node.id?.name : undefined;
  const staysInside = (each: t.Node): boolean =>
    t.isSuper(each) ||
    t.isFunction(each) ||
    t.isClass(each) ||
    t.isDecorator(each) ||
    t.isTaggedTemplateExpression(each) ||
    isDynamicScope(each) ||
    (t.isIdentifier(each) && (each.name === "arguments" || each.name === ownName));
  const params = parametersOf(node);
  if ([...params, args].some((part) => holds(part, staysInside))) return t.booleanLiteral(false);
  const copy = names.local("compiled");
  const call = t.callExpression(dot(copy, "apply"), [t.thisExpression(), args]);
  const entry = t.functionExpression(null, params, t.blockStatement([t.returnStatement(call)]));
  return onOneLine(spanning(structuredCopy(t.arrowFunctionExpression([copy], entry)), node));
}

/** Whether this is what `redirectSuper` has made of `super.m(x)`. Its first argument is `this`. */
export function isCallOfSuper(call: t.Node): boolean {
  return call.extra?.isCallOfSuper === true;
}

function holdsGenerator(body: t.Node): boolean {
  let found = false;
  t.traverseFast(body, (node) => void (found ||= isGeneratorNode(node)));
  return found;
}

/** A generator has evaluated its defaults and patterns by the time that it is claimed, so the copy takes their results. */
function passParameters(
  node: GeneratorNode,
  copy: t.FunctionExpression,
  names: Names,
): { args: t.Expression; takesSameArguments: boolean } {
  const params = parametersOf(node);
  const mentions = ownNodes(copy).flatMap(([each, parent]) =>
    t.isIdentifier(each, { name: "arguments" }) && t.isReferenced(each, parent) ? each : [],
  );
  const ids = params.flatMap((param) => Object.values(t.getBindingIdentifiers(param)));
  const read = ({ name }: t.Identifier): t.Identifier => spanning(t.identifier(name), node.body);
  const all = read(t.identifier("arguments"));

  if (params.every(isIdempotent)) {
    copy.params = params.map((param) => structuredCopy(param));
    const items = ids.map((id, index) =>
      t.isRestElement(params[index]) ? t.spreadElement(read(id)) : read(id),
    );
    return {
      args: t.arrayExpression(mentions.length > 0 ? [t.spreadElement(all)] : items),
      takesSameArguments: true,
    };
  }
  const given = spanning(t.identifier(names.fresh("arguments")), { ...node, end: node.start });
  for (const mention of mentions) mention.name = given.name;
  copy.params = [
    ...ids.map((id) => spanning(t.identifier(id.name), id)),
    ...(mentions.length > 0 ? [given] : []),
  ];
  return {
    args: t.arrayExpression([...ids.map(read), ...(mentions.length > 0 ? [all] : [])]),
    takesSameArguments: false,
  };
}

/** Whether binding the parameter a second time, to its own value, changes nothing. */
function isIdempotent(param: t.Node): boolean {
  if (t.isAssignmentPattern(param)) return t.isIdentifier(param.left) && isConstant(param.right);
  return t.isIdentifier(t.isRestElement(param) ? param.argument : param);
}

/** `super.m(x)` becomes `$super(this, "m").call(this, x)`. Gives whether there was any `super`. */
function redirectSuper(copy: t.FunctionExpression, names: Names): boolean {
  let found = false;
  for (const [node, parent] of ownNodes(copy)) {
    if (!t.isMemberExpression(node) || !t.isSuper(node.object)) continue;
    found = true;
    const { property, computed, object } = node;
    const self = (): t.Expression => spanning(t.thisExpression(), object);
    const key = !computed && t.isIdentifier(property) ? t.stringLiteral(property.name) : property;
    if (!t.isExpression(key)) continue;
    const read = spanning(t.callExpression(spanning(names.local("super"), object), [self(), key]), node);
    if (t.isOptionalCallExpression(parent) && parent.callee === node) {
      replaceNode(node, t.optionalMemberExpression(read, t.identifier("call"), false, true));
      Object.assign(parent, { optional: false }).arguments.unshift(self());
    } else if (t.isCallExpression(parent) && parent.callee === node) {
      replaceNode(node, dot(names.call("callable", read, names.written(node)), "call"));
      parent.arguments.unshift(self());
      parent.extra = { ...parent.extra, isCallOfSuper: true };
    } else replaceNode(node, read);
  }
  return found;
}
