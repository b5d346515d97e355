import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { Occurrence } from "./occurrences.js";
import type { Survey } from "./survey.js";
import { bare, detached, isAnonymousDefinition, named, placed } from "./syntax.js";
import type { Variable } from "./variables.js";

/** What stands for `variable` at one of its occurrences. */
export function placeOf(
  { path: { node }, role }: Occurrence,
  { name, kind, isBoxed }: Variable,
): t.Identifier | t.MemberExpression {
  if (!isBoxed) return t.identifier(name);
  const field = role === "declaration" && kind !== "var" ? "initial" : "value";
  return placed(t.memberExpression(t.identifier(name), placed(t.identifier(field), node)), node);
}

/** Changes the occurrence in place, because others hold its node. */
export function rewrite(occurrence: Occurrence, variable: Variable, survey: Survey): void {
  const { path } = occurrence;
  const { node, parent } = path;
  const { name, sourceName, isBoxed } = variable;
  if (name === sourceName && !isBoxed) return;
  keepInferredName(path, sourceName, survey);
  node.name = name;
  if (t.isObjectProperty(parent) && parent.shorthand) {
    parent.shorthand = false;
    // Written out, `{ __proto__ }` would set the prototype.
    if (sourceName === "__proto__")
      Object.assign(parent, { key: t.stringLiteral(sourceName), computed: true });
  }
  if (!isBoxed) return;
  const box = placeOf(occurrence, variable);
  if (t.isJSXIdentifier(node))
    Object.assign(node, t.jsxMemberExpression(t.jsxIdentifier(name), t.jsxIdentifier("value")));
  else Object.assign(node, isCallee(path) ? detached(box) : box);
}

function keepInferredName({ parent, key, node }: NodePath, name: string, survey: Survey): void {
  const side = key === "id" ? "init" : "right";
  const assigns = t.isAssignmentExpression(parent) && ["=", "&&=", "||=", "??="].includes(parent.operator);
  const infers = t.isVariableDeclarator(parent) || t.isAssignmentPattern(parent) || assigns;
  const value: t.Expression | null = infers && key !== side ? Reflect.get(parent, side) : null;
  if (!value || !isAnonymousDefinition(value)) return;
  // `(f) = () => {}` gives no name.
  if (node.extra?.parenthesized && !survey.lowered.has(value))
    return void Reflect.set(parent, side, detached(value));
  const wrapped = named(t.stringLiteral(name), value);
  Reflect.set(parent, side, wrapped);
  if (!survey.lowered.has(value) || !t.isObjectExpression(wrapped.object)) return;
  survey.lowered.add(wrapped).add(wrapped.object).add(wrapped.object.properties[0]);
}

function isCallee(path: NodePath): boolean {
  if (path.parentPath && bare(path.parent) !== path.parent) return isCallee(path.parentPath);
  return path.key === "callee" || path.key === "tag";
}
