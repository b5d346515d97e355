/*
 * Note [Marks]
 *
 * A generator function is compiled where it stands if nothing but makers and compiled `yield*`s can see it. Any other
 * that may run effects stays a generator function, and is marked with a copy of itself that is given to `fn`. Note [Claims]
 * in native/marks.ts says how the machine gets to that copy. This is done to the syntax tree first, so all later steps see
 * only generators of the first kind.
 *
 * Two copies of a generator that holds generators would double the output at each level. So such a one keeps only the
 * compiled copy, inside it, which its other callers step through: see runtime/iterating.ts.
 */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { Names } from "../names.js";
import { dot, named, replaceNode, spanning } from "../syntax.js";
import { copyGenerator } from "./copies.js";
import type { GeneratorNode } from "./generators.js";
import { withWrappers } from "./uses.js";

export class Marks {
  /** The nodes that have to be printed again. */
  readonly changed = new Set<t.Node>();
  /** The new statements and members, which span no text. */
  readonly inserted = new Set<t.Node>();
  /** For each object literal, the call that marks its methods. */
  private readonly calls = new Map<t.Node, t.CallExpression>();

  constructor(
    private readonly names: Names,
    private readonly wantsOneCopy: boolean,
  ) {}

  /** A generator that the compiler has refused is marked with the reason, in place of a copy. */
  add(generator: NodePath<GeneratorNode>, refusal: string | undefined): void {
    const { names, wantsOneCopy } = this;
    const { node } = generator;
    const name = nameOf(generator);
    const tag = names.tagOf(node);
    const mark =
      refusal === undefined
        ? [t.stringLiteral(tag), ...copyGenerator(node, { names, name: stepName(name), tag, wantsOneCopy })]
        : [t.nullLiteral(), t.stringLiteral(refusal)];
    node.extra = { ...node.extra, isMarked: true };
    this.changed.add(node);

    const { parent, parentPath } = withWrappers(generator);
    if (t.isFunctionDeclaration(node)) this.markDeclaration(generator, node, mark);
    else if (t.isObjectMethod(node)) this.markProperty(parent, name, mark);
    else if (t.isClassMethod(node) || t.isClassPrivateMethod(node)) this.markMethod(parent, node, name, mark);
    else if (name === null && parentPath) this.markProperty(parentPath.parent, null, mark);
    else if (t.isFunctionExpression(node)) {
      const original = { ...node };
      const f = node.id || !name ? original : spanning(named(t.stringLiteral(name), original), node);
      replaceNode(node, added(names.call("mark", f, ...mark)));
    }
  }

  /** A declared function exists from the start of its block. */
  private markDeclaration(path: NodePath, node: t.FunctionDeclaration, mark: t.Expression[]): void {
    const { container } = path.parentPath?.isExportDeclaration() ? path.parentPath : path;
    if (!Array.isArray(container)) return;
    const start = { ...container[0], end: container[0].start };
    const isDefault = !node.id;
    node.id ??= spanning(t.identifier(this.names.fresh("default")), node);
    const f = spanning(t.identifier(node.id.name), start);
    const call = this.names.call("mark", isDefault ? this.names.call("asDefault", f) : f, ...mark);
    this.insert(container, t.expressionStatement(spanning(added(call), start)));
  }

  private markProperty(literal: t.Node, key: string | null, mark: t.Expression[]): void {
    if (t.isObjectExpression(literal)) {
      const call = added(this.names.call("markMethods", { ...literal }));
      replaceNode(literal, call);
      this.calls.set(literal, call);
      this.changed.add(literal);
    }
    this.calls.get(literal)?.arguments.push(entry(key, mark));
  }

  private markMethod(
    body: t.Node,
    method: t.ClassMethod | t.ClassPrivateMethod,
    key: string | null,
    mark: t.Expression[],
  ): void {
    if (!t.isClassBody(body)) return;
    const { names } = this;
    const inBlock = (call: t.CallExpression): t.Node => t.staticBlock([t.expressionStatement(added(call))]);
    if (t.isClassMethod(method)) {
      const home = method.static ? t.thisExpression() : dot(t.thisExpression(), "prototype");
      return this.insert(body.body, inBlock(names.call("markMethods", home, entry(key, mark))));
    }
    const f = t.memberExpression(t.thisExpression(), t.privateName(t.identifier(method.key.id.name)));
    const call = names.call("mark", f, ...mark);
    if (method.static) return this.insert(body.body, inBlock(call));
    // Only an instance can reach the function, so the first one marks it.
    const field = t.privateName(t.identifier(names.fresh("marked")));
    this.insert(body.body, t.classPrivateProperty(field, t.unaryExpression("void", added(call))));
  }

  private insert(list: t.Node[], node: t.Node): void {
    const start = { ...list[0], end: list[0].start };
    this.inserted.add(spanning(node, start));
    list.unshift(node);
  }
}

function entry(key: string | null, mark: t.Expression[]): t.Expression {
  return t.arrayExpression([key === null ? t.nullLiteral() : t.stringLiteral(key), ...mark]);
}

function added(call: t.CallExpression): t.CallExpression {
  return Object.assign(call, { extra: { isMark: true } });
}

export function isMark(node: t.Node | undefined): boolean {
  return node?.extra?.isMark === true;
}

/** Whether there is a place for its mark. A field with a computed key would lose its name to one. */
export function canBeMarked(generator: NodePath<GeneratorNode>): boolean {
  if (generator.isFunctionDeclaration())
    return (generator.inList || t.isExportDeclaration(generator.parent)) && !isDeclaredTwice(generator);
  // Its name stands for whatever the decorator has made of it.
  if (generator.isClassPrivateMethod() && generator.node.decorators?.length) return false;
  return (
    generator.isMethod() || nameOf(generator) !== null || t.isObjectProperty(withWrappers(generator).parent)
  );
}

/** Its name may then stand for another function. */
function isDeclaredTwice({ node, parentPath }: NodePath<t.FunctionDeclaration>): boolean {
  const binding = node.id ? parentPath.scope.getBinding(node.id.name) : undefined;
  return !!binding?.constantViolations.some((other) => other.isFunctionDeclaration());
}

/** The name that JavaScript gives the function, or `null` if that is computed. */
function nameOf(generator: NodePath<GeneratorNode>): string | null {
  const { node } = generator;
  if (t.isMethod(node)) return keyOf(node);
  if (node.id) return node.id.name;
  const { parent, key } = withWrappers(generator);
  // That sets the object's prototype, and names nothing.
  if (t.isObjectProperty(parent) && keyOf(parent) === "__proto__" && !parent.computed) return "";
  if (t.isProperty(parent) && key === "value") return keyOf(parent);
  if (t.isExportDefaultDeclaration(parent)) return "default";
  const isAssigned = t.isAssignmentExpression(parent) || t.isAssignmentPattern(parent);
  const target = t.isVariableDeclarator(parent) ? parent.id : isAssigned ? parent.left : null;
  return t.isIdentifier(target) ? target.name : "";
}

function keyOf(member: t.Method | t.Property): string | null {
  const { key } = member;
  if (t.isPrivateName(key)) return `#${key.id.name}`;
  if (t.isStringLiteral(key) || t.isNumericLiteral(key)) return String(key.value);
  return t.isIdentifier(key) && !("computed" in member && member.computed) ? key.name : null;
}

function stepName(name: string | null): string {
  const word = name?.replace(/^#/, "") ?? "";
  return t.isValidIdentifier(word, false) ? word : "fn";
}
