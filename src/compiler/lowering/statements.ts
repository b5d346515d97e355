import * as t from "@babel/types";
import { lowerClassDeclaration } from "./classes.js";
import type { Emitter } from "./emitter.js";
import { cannotCompile } from "../errors.js";
import { lower, takesRight } from "./expressions.js";
import { emitJump, isTailPosition } from "./jumps.js";
import { emitLoop } from "./loops.js";
import { lowerOperand } from "./operands.js";
import { emitAssignment } from "./patterns.js";
import { emitFunctions, emitScope } from "./scopes.js";
import { bare, compare, isConstant, isTypeOnly, isUsing, nothing } from "../syntax.js";
import { emitTry } from "./try.js";
import { emitUsing } from "./using.js";

export function emitStatements(e: Emitter, statements: t.Statement[]): void {
  const ordinary = statements.filter((statement) => !t.isFunctionDeclaration(statement));
  emitFunctions(e, statements);
  emitInScope(e, ordinary);
}

/** What follows a `using` is its scope. */
export function emitInScope(e: Emitter, statements: t.Statement[], emitEnd = (): void => {}): void {
  for (const [index, statement] of statements.entries()) {
    const before = statements[index - 1];
    if (e.coverage && before && mayNotEnd(e, before))
      e.evaluate(e.coverage.pass(before, statements[statements.length - 1]));
    if (!isUsing(statement)) {
      emitStatement(e, statement);
      continue;
    }
    e.breakAt(statement);
    const [{ id, init }, ...declarations] = statement.declarations;
    const rest = [
      ...(declarations.length > 0 ? [{ ...statement, declarations }] : []),
      ...statements.slice(index + 1),
    ];
    return emitUsing(
      e,
      id,
      () => lower(e, init ?? nothing()),
      () => emitInScope(e, rest, emitEnd),
    );
  }
  emitEnd();
}

function mayNotEnd(e: Emitter, node: t.Statement): boolean {
  return e.isLowered(node) || !(t.isExpressionStatement(node) || t.isDeclaration(node));
}

export function emitStatement(e: Emitter, node: t.Statement): void {
  e.withTemporaries(() => emitLabelled(e, node, []));
}

/** A statement that runs on some condition. */
export function emitArm(e: Emitter, node: t.Statement): void {
  e.reach(node);
  emitStatement(e, node);
}

function emitLabelled(e: Emitter, node: t.Statement, labels: string[]): void {
  if (isTypeOnly(node)) return;
  if (!t.isBlockStatement(node)) e.breakAt(node);
  if (t.isDeclaration(node)) return emitDeclaration(e, node);
  if (t.isExpressionStatement(node)) return e.evaluate(lower(e, node.expression));
  if (!e.isLowered(node)) return e.plain(node);
  switch (node.type) {
    case "BlockStatement":
      return emitScope(e, node, () => emitStatements(e, node.body));
    case "IfStatement": {
      const { test, consequent, alternate } = node;
      return e.branch(
        lower(e, test),
        () => emitArm(e, consequent),
        alternate ? () => emitArm(e, alternate) : undefined,
      );
    }
    case "LabeledStatement": {
      let inner = node.body;
      while (t.isLabeledStatement(inner)) inner = inner.body;
      if (t.isLoop(inner)) return emitLabelled(e, node.body, [...labels, node.label.name]);
      return e.within({ kind: "label", labels: [node.label.name] }, () =>
        e.labelled(node.label, () => emitStatement(e, node.body)),
      );
    }
    case "SwitchStatement":
      return emitSwitch(e, node);
    case "TryStatement":
      return emitTry(e, node);
    case "ThrowStatement":
      return e.plain({ ...node, argument: lower(e, node.argument) });
    case "ReturnStatement":
      return node.argument ? emitReturn(e, node.argument) : emitJump(e, node);
    case "BreakStatement":
    case "ContinueStatement":
      return emitJump(e, node);
    default:
      if (t.isLoop(node)) return emitLoop(e, node, labels);
      throw cannotCompile(node, `A ${node.type} cannot hold a yield*.`);
  }
}

function emitDeclaration(e: Emitter, node: t.Declaration): void {
  if (t.isVariableDeclaration(node)) {
    for (const { id, init } of node.declarations) {
      if (init || node.kind !== "var")
        e.withTemporaries(() => emitAssignment(e, id, () => (init ? lower(e, init) : nothing())));
    }
    return;
  }
  const target = e.variables.declared.get(node);
  if (!t.isClassDeclaration(node) || !target) {
    throw cannotCompile(
      node,
      "A namespace cannot be declared in a function. Move it to the top of the file.",
    );
  }
  emitAssignment(e, target, () => lowerClassDeclaration(e, node));
}

/** A `yield*` whose result is just returned needs no resume point, and no frame. */
function emitReturn(e: Emitter, expression: t.Expression): void {
  const node = bare(expression);
  if (e.isLowered(node) && isTailPosition(e)) {
    if (t.isYieldExpression(node) && node.delegate && node.argument) {
      return e.plain(t.returnStatement(lowerOperand(e, node.argument, node).call));
    }
    if (t.isConditionalExpression(node)) {
      return e.branch(
        lower(e, node.test),
        () => emitReturnArm(e, node.consequent),
        () => emitReturnArm(e, node.alternate),
      );
    }
    if (t.isLogicalExpression(node)) {
      const left = e.hold(lower(e, node.left));
      return e.branch(
        takesRight(node.operator, left),
        () => emitReturnArm(e, node.right),
        () => emitReturn(e, left),
      );
    }
    if (t.isSequenceExpression(node)) {
      for (const earlier of node.expressions.slice(0, -1)) e.evaluate(lower(e, earlier));
      return emitReturn(e, node.expressions[node.expressions.length - 1]);
    }
  }
  emitJump(e, t.returnStatement(lower(e, node)));
}

function emitReturnArm(e: Emitter, expression: t.Expression): void {
  e.reach(expression);
  emitReturn(e, expression);
}

/** Seeking enters at the case that was first chosen, and falls through from there. */
function emitSwitch(e: Emitter, node: t.SwitchStatement): void {
  const using = node.cases.flatMap(({ consequent }) => consequent).find(isUsing);
  if (using) throw cannotCompile(using, "`using` cannot stand directly in a `case`. Put the case in braces.");
  const discriminant = e.hold(lower(e, node.discriminant));
  emitScope(e, node, () => emitCases(e, node, discriminant));
}

function emitCases(e: Emitter, node: t.SwitchStatement, discriminant: t.Expression): void {
  const consequents = node.cases.map(({ consequent }) =>
    consequent.filter((statement) => !t.isFunctionDeclaration(statement)),
  );
  emitFunctions(
    e,
    node.cases.flatMap(({ consequent }) => consequent),
  );
  const canTestAgain = node.cases.every(({ test }) => !test || isConstant(test));
  const chosen = canTestAgain ? discriminant : emitChoiceOfCase(e, discriminant, node.cases);
  const blocks = e.within({ kind: "switch", labels: [] }, () =>
    consequents.map((statements, index) =>
      e.block(() => {
        e.reach(node.cases[index]);
        emitStatements(e, statements);
      }),
    ),
  );
  const cases = node.cases.map(({ test }, index) => {
    const { node: block, lastPoint } = blocks[index];
    return t.switchCase(test && (canTestAgain ? test : t.numericLiteral(index)), [e.upTo(lastPoint, block)]);
  });
  e.compound(t.switchStatement(chosen, cases), ...blocks);
}

/** The index of the first case that matches, or the number of cases if none does. */
function emitChoiceOfCase(e: Emitter, discriminant: t.Expression, cases: t.SwitchCase[]): t.Expression {
  const chosen = e.temporary();
  const end = e.label("cases");
  e.labelled(end, () => {
    cases.forEach(({ test }, index) => {
      if (!test) return;
      e.store(chosen, t.numericLiteral(index));
      e.withTemporaries(() =>
        e.plain(t.ifStatement(compare(discriminant, "===", lower(e, test)), t.breakStatement(end))),
      );
    });
    e.store(chosen, t.numericLiteral(cases.length));
  });
  return chosen;
}
