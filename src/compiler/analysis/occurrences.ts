import type { Binding, NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { traverse } from "../babel.js";
import type { BodyNode } from "./uses.js";
import { cannotCompile } from "../errors.js";
import { bare, contains, endOf, isTypeOnly, startOf } from "../syntax.js";

/** One place where a variable of a body is named. */
export interface Occurrence {
  readonly path: NodePath<t.Identifier | t.JSXIdentifier>;
  readonly role: "declaration" | "write" | "read";
  /** The outermost function or class between the variable's body and this place. */
  readonly closure: NodePath | null;
  /** The end of the body's own statement that holds this place, or of the loop that comes back to it. */
  readonly settledAt: number;
}

export type Occurrences = Map<Binding, Occurrence[]>;

/** For each body, where its variables occur, in it or in anything nested in it. */
export function findOccurrences(file: t.File, bodies: BodyNode[]): Map<t.Node, Occurrences> {
  const found = new Map<t.Node, Occurrences>(bodies.map((body) => [body, new Map()]));
  let bodiesEntered = 0;
  traverse(file, {
    enter(path) {
      const { node } = path;
      if (isTypeOnly(node)) return path.skip();
      if (found.has(node)) bodiesEntered++;
      if (bodiesEntered === 0) return;
      refuseDynamicScope(path);
      if (path.isClassMethod()) bindParameterProperties(path);
      if (!path.isIdentifier() && !path.isJSXIdentifier()) return;
      const role = roleOf(path);
      const binding = role && bindingOf(path);
      const owner = binding?.scope.getFunctionParent()?.block;
      const occurrences = owner && found.get(owner);
      if (!role || !binding || !occurrences || namesItself(path, binding, owner) || belongsToEnum(path))
        return;
      if (!occurrences.has(binding)) occurrences.set(binding, []);
      occurrences.get(binding)?.push({ path, role, ...surroundings(path, binding.scope.block, owner) });
    },
    exit({ node }) {
      if (found.has(node)) bodiesEntered--;
    },
  });
  return found;
}

/** Each place in `f` that names the variable which `declaration` declares, apart from that declaration and from types. */
export function mentionsOfVariable(declaration: t.Identifier, f: NodePath<t.Function>): NodePath[] {
  const mentions: NodePath[] = [];
  const visit = (path: Occurrence["path"]): void => {
    const { node } = path;
    if (node.name !== declaration.name || node === declaration || roleOf(path) === null) return;
    if (bindingOf(path)?.identifier === declaration && !path.findParent((each) => isTypeOnly(each.node)))
      mentions.push(path);
  };
  f.traverse({ Identifier: visit, JSXIdentifier: visit });
  return mentions;
}

function refuseDynamicScope(path: NodePath): void {
  const { node } = path;
  if (t.isWithStatement(node))
    throw cannotCompile(node, "`with` hides which variable a name means. Name the object.");
  if (t.isCallExpression(node) && t.isIdentifier(node.callee, { name: "eval" })) {
    throw cannotCompile(
      node,
      "A direct `eval` could reach variables that the compiler moves. Write (0, eval)(…).",
    );
  }
  if (t.isUnaryExpression(node, { operator: "delete" }) && t.isIdentifier(node.argument)) {
    throw cannotCompile(node, "`delete` of a variable is not supported. Remove it.");
  }
}

/** Babel does not count `constructor(readonly x)` as declaring `x`. */
function bindParameterProperties(method: NodePath<t.ClassMethod>): void {
  for (const param of method.get("params")) {
    if (param.isTSParameterProperty()) method.scope.registerBinding("param", param.get("parameter"));
  }
}

/** Nor does it know the names that an enum declares. Each enum has a function to itself: see normalise.ts. */
function belongsToEnum(path: Occurrence["path"]): boolean {
  const { name } = path.node;
  const declares = (node: t.Node): boolean =>
    t.isTSEnumDeclaration(node) &&
    [node, ...node.members].some(({ id }) => (t.isIdentifier(id) ? id.name : id.value) === name);
  return !!path.findParent(({ node }) => t.isBlockStatement(node) && node.body.some(declares));
}

function bindingOf(path: Occurrence["path"]): Binding | undefined {
  const { node, parent, scope } = path;
  // The name of a declared function or class belongs to the scope around it.
  const isOutside = path.key === "id" && t.isDeclaration(parent) && scope.block === parent;
  let binding = (isOutside ? scope.parent : scope).getBinding(node.name);
  // Babel lets a function in the head of a `switch` see the variables of its cases.
  while (t.isSwitchStatement(binding?.scope.block) && contains(binding.scope.block.discriminant, node))
    binding = binding.scope.parent.getBinding(node.name);
  return binding;
}

/** A class sees itself by a name of its own, as does a nested function expression; neither is the body's. */
function namesItself(path: NodePath, binding: Binding, owner: t.Node): boolean {
  const declaration = binding.path.node;
  if (t.isClass(declaration) && contains(declaration, path.node))
    return path.key !== "id" || t.isClassExpression(declaration);
  return path.parent === owner && path.key === "id";
}

export function roleOf(path: NodePath): Occurrence["role"] | null {
  if (t.isPrivateName(path.parent) || (t.isTSEnumMember(path.parent) && path.key === "id")) return null;
  if (path.isJSXIdentifier()) return isVariableInTag(path) ? "read" : null;
  let target = path;
  while (target.parentPath && isPartOfTarget(target)) target = target.parentPath;
  const { parent, key, listKey } = target;
  if (listKey === "params" || key === "param" || key === "id") return "declaration";
  const isAssigned = key === "left" && (t.isAssignmentExpression(parent) || t.isForXStatement(parent));
  if (isAssigned || t.isUpdateExpression(parent)) return "write";
  return path.isReferencedIdentifier() ? "read" : null;
}

/** `<a>` is a string, but `<A>` and `<a.b>` name variables. */
function isVariableInTag({ node, parent, key }: NodePath<t.JSXIdentifier>): boolean {
  if (t.isJSXMemberExpression(parent)) return key === "object";
  return (t.isJSXOpeningElement(parent) || t.isJSXClosingElement(parent)) && !/^[a-z]|-/.test(node.name);
}

function isPartOfTarget({ parent, key, parentPath }: NodePath): boolean {
  if (t.isObjectProperty(parent)) return key === "value" && t.isObjectPattern(parentPath?.parent);
  if (t.isAssignmentPattern(parent)) return key === "left";
  return (
    t.isPattern(parent) ||
    t.isRestElement(parent) ||
    t.isTSParameterProperty(parent) ||
    bare(parent) !== parent
  );
}

function surroundings(
  path: NodePath,
  scope: t.Node,
  owner: t.Node,
): Pick<Occurrence, "closure" | "settledAt"> {
  let closure: NodePath | null = null;
  let statement: t.Node | null = null;
  for (let inner = path; inner.parentPath && inner.parent !== owner; inner = inner.parentPath) {
    const { parent } = inner;
    if ((t.isFunction(parent) || t.isClass(parent)) && inner.key !== "id") {
      closure = inner.parentPath;
      statement = t.isStatement(parent) ? parent : null;
    } else if (goesBack(parent) ? startOf(parent) >= startOf(scope) : t.isStatement(parent) && !statement) {
      statement = parent;
    }
  }
  const call = closure || !statement || goesBack(statement) ? null : yieldedCallOf(path);
  return { closure, settledAt: call ? endOf(call) - 1 : endOf(statement ?? path.node) };
}

/** Whether control can get to an earlier place in it from a later one, as a `default` does from the cases after it. */
function goesBack(node: t.Node): boolean {
  return t.isLoop(node) || (t.isSwitchStatement(node) && node.cases.slice(0, -1).some(({ test }) => !test));
}

/**
 * The call in `yield* f(x)`, given `f` or `x`. They are done with before that `yield*` suspends, so its frame
 * need not hold them: they may be a whole continuation. In a pattern, things do not run in the order written.
 */
function yieldedCallOf({ parentPath: call }: NodePath): t.Node | null {
  if (!call?.isCallExpression() || !t.isYieldExpression(call.parent)) return null;
  return call.find((outer) => outer.isPattern() || outer.isStatement())?.isPattern() ? null : call.node;
}
