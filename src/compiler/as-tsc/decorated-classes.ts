/*
 * A decorator may replace its class. esbuild writes `let _A = class _A {…}; _A = __decorateElement(…)`, so the methods would go
 * on seeing the first class by its inner name. This takes that name away.
 */
import * as t from "@babel/types";
import { replacing, type Edit } from "../splice.js";
import { endOf, startOf } from "../syntax.js";
import type { Stripped } from "./stripped.js";

export function decoratedClasses({ file }: Stripped): Edit[] {
  const edits: Edit[] = [];
  t.traverseFast(file, (node) => {
    const statements = t.isBlock(node) ? node.body : t.isSwitchCase(node) ? node.consequent : [];
    const decorated = new Set(statements.map(nameDecoratedBy));
    for (const statement of statements) {
      if (!t.isVariableDeclaration(statement)) continue;
      const [{ id, init }] = statement.declarations;
      if (!t.isIdentifier(id) || !decorated.has(id.name)) continue;
      if (!t.isClassExpression(init) || !t.isIdentifier(init.id, { name: id.name })) continue;
      const inside = startOf(init.body) + 1;
      edits.push(
        replacing(startOf(id), startOf(id), `${id.name}; `),
        replacing(startOf(init.id), endOf(init.id), ""),
        // Static fields are set before the assignment has ended.
        replacing(inside, inside, ` static { ${id.name} = this; }`),
      );
    }
  });
  return edits;
}

function nameDecoratedBy(statement: t.Statement): string | undefined {
  if (!t.isExpressionStatement(statement) || !t.isAssignmentExpression(statement.expression))
    return undefined;
  const { left, right } = statement.expression;
  const isDecorating =
    t.isCallExpression(right) && t.isIdentifier(right.callee, { name: "__decorateElement" });
  return isDecorating && t.isIdentifier(left) ? left.name : undefined;
}
