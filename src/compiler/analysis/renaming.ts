import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { Names } from "../names.js";
import type { Occurrence } from "./occurrences.js";
import type { Survey } from "./survey.js";
import { detached, isAnonymousDefinition, named, placed, placedAtStart, replaceNode } from "../syntax.js";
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
export function rewrite(occurrence: Occurrence, variable: Variable, survey: Survey, names: Names): void {
  const { path } = occurrence;
  const { node, parent } = path;
  const { name, sourceName, isBoxed } = variable;
  if (name === sourceName && !isBoxed) return;
  keepInferredName(path, sourceName, survey);
  node.name = name;
  const property = t.isAssignmentPattern(parent, { left: node }) ? path.parentPath.parent : parent;
  if (t.isObjectProperty(property) && property.shorthand) {
    property.shorthand = false;
    // Written out, `{ __proto__ }` would set the prototype.
    if (sourceName === "__proto__")
      Object.assign(property, { key: t.stringLiteral(sourceName), computed: true });
  }
  if (!isBoxed) return;
  const box = placeOf(occurrence, variable);
  if (t.isJSXIdentifier(node))
    Object.assign(node, t.jsxMemberExpression(t.jsxIdentifier(name), t.jsxIdentifier("value")));
  else replaceNode(node, asOperand(box, path, sourceName, names));
}

function keepInferredName({ parent, key }: NodePath, name: string, survey: Survey): void {
  const side = key === "id" ? "init" : "right";
  const assigns = t.isAssignmentExpression(parent) && ["=", "&&=", "||=", "??="].includes(parent.operator);
  const infers = t.isVariableDeclarator(parent) || t.isAssignmentPattern(parent) || assigns;
  const value: t.Expression | null = infers && key !== side ? Reflect.get(parent, side) : null;
  if (!value || !isAnonymousDefinition(value)) return;
  const wrapped = named(t.stringLiteral(name), value);
  Reflect.set(parent, side, wrapped);
  if (!survey.lowered.has(value) || !t.isObjectExpression(wrapped.object)) return;
  survey.lowered.add(wrapped).add(wrapped.object).add(wrapped.object.properties[0]);
}

/** A call must not get the box as its `this`, and a failed one has to name the variable. */
function asOperand(
  box: t.Expression,
  { key, parent, node }: NodePath,
  name: string,
  names: Names,
): t.Expression {
  if ((t.isOptionalCallExpression(parent) && key === "callee") || t.isDecorator(parent)) return detached(box);
  return key === "callee" || key === "tag"
    ? placedAtStart(names.call("callable", box, t.stringLiteral(name)), node)
    : box;
}
