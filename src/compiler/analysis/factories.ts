/* Finds the function that a call runs, and what it returns, for made.ts. */
import type { Binding, NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { bare } from "../syntax.js";

export function barePath(path: NodePath): NodePath {
  const inner = bare(path.node as t.Expression);
  while (path.node !== inner) path = child(path, "expression");
  return path;
}

export function child(path: NodePath, key: string): NodePath {
  return [path.get(key)].flat()[0];
}

export function children(path: NodePath, key: string): NodePath[] {
  return [path.get(key)].flat();
}

export function bindingOf(path: NodePath): Binding | undefined {
  return path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
}

/** What `path` stands for, if it names a constant, a function or a class, or a method of one. */
export function definitionOf(path: NodePath): NodePath {
  path = barePath(path);
  if (path.isMemberExpression({ computed: false })) {
    const owner = definitionOf(child(path, "object"));
    const members = owner.isClass()
      ? children(owner, "body.body").filter(({ node }) => "static" in node && node.static)
      : owner.isObjectExpression()
        ? children(owner, "properties")
        : [];
    const { property } = path.node;
    const member = members.find(({ node }) => "key" in node && t.isNodesEquivalent(node.key, property));
    return member?.isProperty() && member.node.value ? barePath(child(member, "value")) : (member ?? path);
  }
  const binding = bindingOf(path);
  if (!binding?.constant || binding.kind === "param" || binding.kind === "module") return path;
  if (!binding.path.isVariableDeclarator()) return binding.path;
  const { id, init } = binding.path.node;
  return t.isIdentifier(id) && init ? barePath(child(binding.path, "init")) : path;
}

/** The function that `callee` stands for. Under a `yield*` that is a generator, perhaps inside `fn` or `gen`. */
export function functionOf(callee: NodePath, isYielded: boolean): NodePath<t.Function> | null {
  let found = definitionOf(callee);
  if (isYielded && found.isCallExpression() && /^(fn|gen)$/.test(lastNameIn(found.node.callee))) {
    const [body] = children(found, "arguments");
    if (body) found = definitionOf(body);
  }
  return found.isFunction() && !found.node.async && Boolean(found.node.generator) === isYielded
    ? found
    : null;
}

function lastNameIn(callee: t.Node): string {
  const last = t.isMemberExpression(callee) ? callee.property : callee;
  return t.isIdentifier(last) ? last.name : "";
}

export function resultsOf(factory: NodePath<t.Function>): NodePath[] {
  const body = child(factory, "body");
  if (!body.isBlockStatement()) return [body];
  const results: NodePath[] = [];
  body.traverse({
    Function: (inner) => inner.skip(),
    ReturnStatement(statement) {
      if (statement.node.argument) results.push(child(statement, "argument"));
    },
  });
  return results;
}

/** The arguments of a `new` that its constructor keeps, each with the name of its field. */
export function fieldsGivenBy(creation: NodePath): [field: string, argument: NodePath][] {
  const made = definitionOf(child(creation, "callee"));
  const members = made.isClass() ? made.node.body.body : [];
  const constructor = members.find((member) => t.isClassMethod(member, { kind: "constructor" }));
  const args = children(creation, "arguments");
  if (!t.isClassMethod(constructor) || args.some((argument) => argument.isSpreadElement())) return [];
  return constructor.params.slice(0, args.length).flatMap((param, index) => {
    const declared = t.isTSParameterProperty(param) ? param.parameter : param;
    const id = t.isAssignmentPattern(declared) ? declared.left : declared;
    if (!t.isIdentifier(id)) return [];
    const fields =
      declared === param ? constructor.body.body.flatMap((each) => fieldSetTo(id, each)) : [id.name];
    return fields.map((field): [string, NodePath] => [field, args[index]]);
  });
}

/** For `this.field = name`. */
function fieldSetTo({ name }: t.Identifier, statement: t.Statement): string[] {
  if (!t.isExpressionStatement(statement) || !t.isAssignmentExpression(statement.expression)) return [];
  const { left, right } = statement.expression;
  const isOfThis = t.isMemberExpression(left, { computed: false }) && t.isThisExpression(left.object);
  return isOfThis && t.isIdentifier(right, { name }) ? [lastNameIn(left)] : [];
}

const CHANGING_METHODS = /^(push|pop|shift|unshift|splice|add|set|delete|clear)$/;

/** Whether `closure` changes a variable of `factory`, or a collection that `isMade` says one of them has made. */
export function changesVariableOf(
  closure: NodePath,
  factory: NodePath,
  isMade: (name: NodePath) => boolean,
): boolean {
  let changes = false;
  const note = (target: NodePath): void => {
    let root = target;
    while (root.isMemberExpression()) root = child(root, "object");
    if (bindingOf(root)?.scope.getFunctionParent()?.block === factory.node)
      changes ||= root === target || isMade(root);
  };
  closure.traverse({
    UpdateExpression: (update) => note(child(update, "argument")),
    AssignmentExpression(assignment) {
      // A value that is worked out once is the same for every branch.
      if (!/^(\?\?|\|\|)=$/.test(assignment.node.operator)) note(child(assignment, "left"));
    },
    CallExpression(call) {
      const callee = child(call, "callee");
      if (callee.isMemberExpression() && CHANGING_METHODS.test(lastNameIn(callee.node))) note(callee);
    },
  });
  return changes;
}
