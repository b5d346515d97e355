/* Reads a function in the same way however it is spelled: as an arrow, a `function` or a method, with or without braces. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { bare, isTypeOnly } from "../syntax.js";

/** Neither a generator nor `async`. */
export function isPlainFunction(path: NodePath): path is NodePath<t.Function> {
  return path.isFunction() && !path.node.generator && !path.node.async;
}

/** Its parameters, without TypeScript's `this`. */
export function parametersOf({ params }: t.Function): t.FunctionParameter[] {
  return params.flatMap((param) =>
    t.isTSParameterProperty(param) || t.isIdentifier(param, { name: "this" }) ? [] : [param],
  );
}

/** `path` without the wrappers that only TypeScript sees. */
export function barePath(path: NodePath): NodePath {
  return bare(path.node) === path.node ? path : barePath([path.get("expression")].flat()[0]);
}

/** The way back from `barePath`. */
export function withAssertions(path: NodePath): NodePath {
  return path.parentPath && bare(path.parent) !== path.parent ? withAssertions(path.parentPath) : path;
}

/** The `e` of `() => e` or of `{ return e; }`, if the function does nothing else. */
export function soleResultOf(f: NodePath<t.Function>): NodePath | undefined {
  const body = f.get("body");
  if (!body.isBlockStatement()) return barePath(body);
  const statements = body.get("body").filter((each) => !each.isEmptyStatement() && !isTypeOnly(each.node));
  const [only] = statements;
  if (statements.length !== 1 || body.node.directives.length > 0 || !only.isReturnStatement())
    return undefined;
  const result = only.get("argument");
  return result.hasNode() ? barePath(result) : undefined;
}

/** Whether an arrow with the same parameters and body would mean the same. */
export function isLikeAnArrow({ node, scope }: NodePath<t.Function>): boolean {
  if (t.isArrowFunctionExpression(node)) return true;
  const ownName = t.isFunctionExpression(node) && node.id && scope.getOwnBinding(node.id.name);
  if (ownName && (ownName.referenced || !ownName.constant)) return false;
  const declared = node.params.flatMap((param) => Object.values(t.getBindingIdentifiers(param, true)).flat());
  if (new Set(declared.map(({ name }) => name)).size < declared.length) return false;
  return !holds(node, (each) => isAboutTheCall(each) || isDynamicScope(each));
}

/** `this`, `arguments` and the like, which an arrow takes from the function around it. */
export function isAboutTheCall(node: t.Node): boolean {
  return (
    t.isThisExpression(node) ||
    t.isJSXIdentifier(node, { name: "this" }) ||
    t.isSuper(node) ||
    t.isMetaProperty(node) ||
    t.isIdentifier(node, { name: "arguments" })
  );
}

/** After one of these, the text no longer shows what a name means, or where a variable is used. */
export function isDynamicScope(node: t.Node): boolean {
  return t.isIdentifier(node, { name: "eval" }) || t.isWithStatement(node);
}

/** Whether `root`, or anything in it, passes the test. */
export function holds(root: t.Node, test: (node: t.Node) => boolean): boolean {
  let isFound = false;
  t.traverseFast(root, (node) => void (isFound ||= test(node)));
  return isFound;
}

/** The steps from `path` up to the function or class field whose code it is, both left out. */
export function ancestorsInFunction(path: NodePath): { ancestors: NodePath[]; owner: t.Node | undefined } {
  const ancestors: NodePath[] = [];
  for (let inner = path; inner.parentPath; inner = inner.parentPath) {
    const { parent, key, listKey } = inner;
    const isOwner = t.isFunction(parent) || (t.isProperty(parent) && !t.isObjectProperty(parent));
    if (isOwner && key !== "key" && listKey !== "decorators") return { ancestors, owner: parent };
    ancestors.push(inner.parentPath);
  }
  return { ancestors, owner: undefined };
}

/** All of the function's body that passes the test, in order, leaving out the code of the functions in it. */
export function ownCodeOf(f: NodePath<t.Function>, test: (node: t.Node) => boolean): NodePath[] {
  const found: NodePath[] = [];
  const visit = (path: NodePath): void => {
    const { node } = path;
    if (test(node)) found.push(path);
    const keys = t.isMethod(node)
      ? ["decorators", "key"]
      : t.isFunction(node)
        ? []
        : t.VISITOR_KEYS[node.type];
    const children: NodePath<t.Node | null>[] = keys.flatMap((key: string) => path.get(key));
    for (const child of children) if (child.hasNode()) visit(child);
  };
  visit(f.get("body"));
  return found;
}

/** The parts of `object.name(…)`. */
export function methodCallAt(path: NodePath): { object: NodePath; name: string } | undefined {
  const callee = path.isCallExpression() ? barePath(path.get("callee")) : undefined;
  if (!callee?.isMemberExpression({ computed: false })) return undefined;
  const { property } = callee.node;
  return t.isIdentifier(property)
    ? { object: barePath(callee.get("object")), name: property.name }
    : undefined;
}

/** The `m` of `yield* m`. */
export function operandOf(path: NodePath): NodePath | undefined {
  const operand = path.isYieldExpression({ delegate: true }) ? path.get("argument") : undefined;
  return operand?.hasNode() ? barePath(operand) : undefined;
}
