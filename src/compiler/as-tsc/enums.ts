/*
 * tsc works out the members of an enum from constants, as in `const BASE = 400; enum Code { NotFound = BASE, Gone }`.
 * esbuild knows only literals. After any other member it gives `void 0`, and it maps a string back to its key.
 */
import * as t from "@babel/types";
import { replacing, type Edit } from "../splice.js";
import { endOf, startOf } from "../syntax.js";
import type { Stripped } from "./stripped.js";

/** What esbuild writes for a member that it takes for a number: `E[E["key"] = value] = "key"`. */
interface Member {
  readonly key: string;
  readonly whole: t.Node;
  readonly forwards: t.AssignmentExpression;
}

export function wholeEnums({ code, file, written }: Stripped): Edit[] {
  const edits: Edit[] = [];
  const textOf = (node: t.Node): string => code.slice(startOf(node), endOf(node));
  const counted = keysWithNoValue(written());
  t.traverseFast(file, (node) => {
    if (!t.isCallExpression(node) || !t.isArrowFunctionExpression(node.callee)) return;
    const { params, body } = node.callee;
    if (!t.isIdentifier(params[0]) || !t.isBlockStatement(body)) return;
    const { name } = params[0];
    const members = body.body.map((statement) => memberOf(statement, name));
    members.forEach((member, index) => {
      if (member === undefined) return;
      const { key, whole, forwards } = member;
      const { left, right: value } = forwards;
      const previous = members[index - 1];
      if (t.isUnaryExpression(value, { operator: "void" }) && previous && counted.has(key))
        edits.push(replacing(startOf(value), endOf(value), `${textOf(previous.forwards.left)} + 1`));
      else if (!t.isNumericLiteral(value) && !t.isCallExpression(value)) {
        const backwards = `${name}[${textOf(left)}] = ${JSON.stringify(key)}`;
        edits.push(
          replacing(startOf(whole), startOf(forwards), "if (typeof ("),
          replacing(endOf(forwards), endOf(whole), `) !== "string") ${backwards}`),
        );
      }
    });
  });
  return edits;
}

function keysWithNoValue(written: t.File): Set<string> {
  const keys = new Set<string>();
  t.traverseFast(written, (node) => {
    if (t.isTSEnumMember(node) && !node.initializer)
      keys.add(t.isIdentifier(node.id) ? node.id.name : node.id.value);
  });
  return keys;
}

function memberOf(statement: t.Statement, name: string): Member | undefined {
  const setsKey = (node: t.Node): node is t.AssignmentExpression & { left: t.MemberExpression } =>
    t.isAssignmentExpression(node, { operator: "=" }) &&
    t.isMemberExpression(node.left, { computed: true }) &&
    t.isIdentifier(node.left.object, { name });
  if (!t.isExpressionStatement(statement)) return undefined;
  const whole = statement.expression;
  if (!setsKey(whole) || !setsKey(whole.left.property)) return undefined;
  const { right } = whole;
  // esbuild picks whichever quotes need the fewest escapes.
  const key = t.isTemplateLiteral(right)
    ? right.quasis[0].value.cooked
    : t.isStringLiteral(right) && right.value;
  return typeof key === "string" ? { key, whole, forwards: whole.left.property } : undefined;
}
