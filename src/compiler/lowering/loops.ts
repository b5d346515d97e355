import * as t from "@babel/types";
import { declareViews, emitDeclaring, emitKeepingHidden, mirrorUpdate } from "./debugging.js";
import type { Emitter } from "./emitter.js";
import { lower } from "./expressions.js";
import { emitAssignment } from "./patterns.js";
import { boxCopies, declaredInPlace, emitBoxes, emitScope, emitViewsOf } from "./scopes.js";
import { emitArm, emitInScope, emitStatement } from "./statements.js";
import { tightCopy } from "./tight-loops.js";
import { bare, dot, isUsing, placed } from "../syntax.js";
import { emitCleanUp, emitUsing } from "./using.js";

/** Every loop becomes a `for` with no test and the same labels, so `break` and `continue` mean what they did. */
export function emitLoop(e: Emitter, node: t.Loop, labels: string[]): void {
  const emitOwnBody = (): void => emitArm(e, node.body);
  const ownVariables = declaredInPlace(e, node);
  const loop = (emitHead: () => void, update: t.Expression[] = [], emitBody = emitOwnBody): void => {
    const body = e.within({ kind: "loop", labels }, () =>
      e.block(() =>
        e.seeing(ownVariables, () => {
          e.withTemporaries(emitHead);
          emitBody();
        }),
      ),
    );
    declareViews(e, ownVariables, body.node);
    const perIteration = (e.variables.byLoop.get(node) ?? []).map(({ name, mirror }) =>
      t.variableDeclarator(t.identifier(name), t.identifier(mirror ?? name)),
    );
    const next = update.length > 0 ? t.sequenceExpression(update) : null;
    const record = e.plan.loops.get(node);
    if (record?.isTight) body.node.body.unshift(tightCopy(e, record, body, next));
    const statement = t.forStatement(
      perIteration.length > 0 ? t.variableDeclaration("let", perIteration) : null,
      null,
      next,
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
    if (!test) return;
    e.breakAt(test);
    e.plain(t.ifStatement(t.unaryExpression("!", lower(e, test)), t.breakStatement()));
  };

  if (t.isWhileStatement(node)) return loop(() => emitTest(node.test));
  if (t.isDoWhileStatement(node)) return loop(afterFirstTime(e, () => emitTest(node.test)));
  if (t.isForStatement(node)) return emitFor(node);
  // What it walks can name the loop's variables only to fail, which their boxes see to.
  const boxes = ownVariables.flatMap((variable) => (variable.isBoxed ? { ...variable, view: null } : []));
  return emitDeclaring(e, boxes, () => emitWalk(node));

  function emitWalk(node: t.ForXStatement): void {
    emitBoxes(e, node);
    // `for (var key = first in object)`, outside strict mode.
    if (t.isVariableDeclaration(node.left) && node.left.declarations[0].init) emitStatement(e, node.left);
    const target = t.isVariableDeclaration(node.left) ? node.left.declarations[0].id : node.left;
    const source = lower(e, node.right);
    const start = t.isForOfStatement(node)
      ? iteration(e, source, e.names.written(node.right))
      : e.names.call("enumerate", source);
    withCursor(e, placed(start, node.right), (cursor, advance) => {
      const item = (): t.Expression => dot(cursor, "value");
      const emitHead = (): void => {
        advance();
        e.plain(t.ifStatement(dot(cursor, "done"), t.breakStatement()));
        emitBoxes(e, node);
        if (!isUsing(node.left)) emitAssignment(e, target, item);
      };
      emitKeepingHidden(e, ownVariables);
      loop(emitHead, [], isUsing(node.left) ? () => emitUsing(e, target, item, emitOwnBody) : emitOwnBody);
    });
  }

  function emitFor(node: t.ForStatement): void {
    const { init } = node;
    const head = init ? [t.isExpression(init) ? t.expressionStatement(init) : init] : [];
    // The first values get to the loop through the mirrors. Where they can, they leave no stale scope round it.
    const handOver = (): void => emitKeepingHidden(e, ownVariables);
    if (ownVariables.length > 0 && !isUsing(init)) {
      emitScope(e, node, () => emitInScope(e, head, handOver));
      return emitTurns(node);
    }
    emitScope(e, node, () =>
      emitInScope(e, head, () => {
        handOver();
        emitTurns(node);
      }),
    );
  }

  function emitTurns(node: t.ForStatement): void {
    const { test, update } = node;
    const mirrors = (): t.Expression[] => (e.variables.byScope.get(node) ?? []).flatMap(mirrorUpdate);
    const copies = boxCopies(e, node);
    if (copies.length === 0 && !e.isLowered(update))
      return loop(() => emitTest(test), update ? [update, ...mirrors()] : []);
    const emitUpdate = afterFirstTime(e, () => update && e.evaluate(lower(e, update)));
    loop(() => {
      for (const copy of copies) e.evaluate(copy);
      emitViewsOf(e, node);
      emitUpdate();
      for (const mirror of mirrors()) e.evaluate(mirror);
      emitTest(test);
    });
  }
}

/** In `xs.entries()` and its like, the run time is also given `xs`, which it may be able to read directly. */
function iteration(e: Emitter, source: t.Expression, name: t.Expression): t.Expression {
  const call = bare(source);
  if (t.isCallExpression(call) && call.arguments.length === 0 && t.isMemberExpression(call.callee)) {
    const { object, property, computed } = call.callee;
    const view = !computed && t.isIdentifier(property) ? property.name : "";
    if (["keys", "values", "entries"].includes(view) && !t.isSuper(object)) {
      const held = t.isIdentifier(object) ? object : e.hold(object);
      const viewing = { ...call, callee: { ...call.callee, object: held } };
      return e.names.call("iterate", viewing, name, t.cloneNode(held), t.stringLiteral(view));
    }
  }
  return e.names.call("iterate", source, name);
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

/** Walks an iterable with a cursor (see runtime/cursors.ts), and closes it however the walk is left. */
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
  const close = (isThrowing: boolean): t.Expression =>
    names.call("close", cursor, t.booleanLiteral(isThrowing));
  emitCleanUp(e, cursor, () => emit(cursor, advance), close(true), close(false));
}
