import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { lower } from "./expressions.js";
import { emitAssignment } from "./patterns.js";
import { boxCopies, emitBoxes, mirrorUpdate } from "./scopes.js";
import { emitStatement, refuseUsing } from "./statements.js";
import { assignment, dot, placed } from "./syntax.js";

/** Every loop becomes a `for` with no test and the same labels, so `break` and `continue` mean what they did. */
export function emitLoop(e: Emitter, node: t.Loop, labels: string[]): void {
  const loop = (emitHead: () => void, update: t.Expression[] = []): void => {
    const body = e.within({ kind: "loop", labels }, () =>
      e.block(() => {
        e.withTemporaries(emitHead);
        emitStatement(e, node.body);
      }),
    );
    const perIteration = (e.variables.byLoop.get(node) ?? []).map(({ name, mirror }) =>
      t.variableDeclarator(t.identifier(name), t.identifier(mirror ?? name)),
    );
    const statement = t.forStatement(
      perIteration.length > 0 ? t.variableDeclaration("let", perIteration) : null,
      null,
      update.length > 0 ? t.sequenceExpression(update) : null,
      body.node,
    );
    e.compound(
      labels.reduceRight<t.Statement>(
        (inner, label) => t.labeledStatement(t.identifier(label), inner),
        statement,
      ),
      body,
    );
  };
  const emitTest = (test: t.Expression | null | undefined): void => {
    if (test) e.plain(t.ifStatement(t.unaryExpression("!", lower(e, test)), t.breakStatement()));
  };

  if (t.isWhileStatement(node)) return loop(() => emitTest(node.test));
  if (t.isDoWhileStatement(node)) return loop(afterFirstTime(e, () => emitTest(node.test)));
  emitBoxes(e, node);
  if (t.isForXStatement(node)) {
    if (t.isVariableDeclaration(node.left)) refuseUsing(node.left);
    // `for (var key = first in object)`, outside strict mode.
    if (t.isVariableDeclaration(node.left) && node.left.declarations[0].init) emitStatement(e, node.left);
    const target = t.isVariableDeclaration(node.left) ? node.left.declarations[0].id : node.left;
    const start = e.names.call(t.isForOfStatement(node) ? "iterate" : "enumerate", lower(e, node.right));
    return withCursor(e, placed(start, node.right), (cursor, advance) =>
      loop(() => {
        advance();
        e.plain(t.ifStatement(dot(cursor, "done"), t.breakStatement()));
        emitBoxes(e, node);
        emitAssignment(e, target, () => dot(cursor, "value"));
      }),
    );
  }

  const { init, test, update } = node;
  if (init) emitStatement(e, t.isExpression(init) ? t.expressionStatement(init) : init);
  const copies = boxCopies(e, node);
  if (copies.length === 0 && !e.isLowered(update)) {
    const mirrors = (e.variables.byScope.get(node) ?? []).flatMap(mirrorUpdate);
    return loop(() => emitTest(test), update ? [update, ...mirrors] : []);
  }
  const emitUpdate = afterFirstTime(e, () => update && e.evaluate(lower(e, update)));
  loop(() => {
    for (const copy of copies) e.evaluate(copy);
    emitUpdate();
    for (const mirror of (e.variables.byScope.get(node) ?? []).flatMap(mirrorUpdate)) e.evaluate(mirror);
    emitTest(test);
  });
}

/** What belongs at the end of an iteration goes at the start of the next, where `continue` reaches it too. */
function afterFirstTime(e: Emitter, emit: () => void): () => void {
  const hasRun = e.temporary();
  e.store(hasRun, t.booleanLiteral(false));
  return () => {
    e.branch(hasRun, emit);
    e.store(hasRun, t.booleanLiteral(true));
  };
}

/** Walks an iterable with a cursor (see core/cursors.ts), and closes it however the walk is left. */
export function withCursor(
  e: Emitter,
  start: t.Expression,
  emit: (cursor: t.Identifier, advance: (skips?: boolean) => void) => void,
): void {
  const { names } = e;
  const cursor = e.temporary();
  e.store(cursor, start);
  const advance = (skips = false): void => {
    const args = skips ? [cursor, t.booleanLiteral(true)] : [cursor];
    e.store(cursor, placed(t.callExpression(placed(names.helper("advance"), start), args), start));
  };
  const body = e.within({ kind: "try" }, () => e.block(() => emit(cursor, advance)));
  const error = names.local("error");
  const close = (isQuiet: boolean): t.Statement =>
    t.expressionStatement(names.call("close", cursor, t.booleanLiteral(isQuiet)));
  // Without its cursor, the `finally` does not try to close the iterator again.
  const forget = t.expressionStatement(assignment(cursor, t.nullLiteral()));
  const handler = t.catchClause(error, t.blockStatement([close(true), forget, t.throwStatement(error)]));
  // Suspending also leaves the `try`, with `at` set.
  e.compound(t.tryStatement(body.node, handler, t.blockStatement([e.upTo(0, close(false))])), body);
}
