import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { COMPLETED, enterFinally, THREW, type Finally } from "./jumps.js";
import { emitAssignment } from "./patterns.js";
import { emitBoxes } from "./scopes.js";
import { emitStatement, emitStatements } from "./statements.js";
import { assignment, compare, placed } from "../syntax.js";

/** A native `catch` or `finally` block cannot be entered by seeking, so each is moved to after its `try`. */
export function emitTry(e: Emitter, node: t.TryStatement): void {
  const { finalizer } = node;
  if (!finalizer) return emitTryCatch(e, node);
  const exit: Finally = {
    kind: "finally",
    label: e.label("finally"),
    reason: e.temporary(),
    carried: e.temporary(),
    jumps: new Map(),
    isPassed: false,
  };
  const body = e.within(exit, () =>
    e.block(() => {
      emitTryCatch(e, node);
      e.store(exit.reason, t.numericLiteral(COMPLETED));
    }),
  );
  const handler = catchClause(e, (error) => {
    e.store(exit.reason, t.numericLiteral(THREW));
    e.store(exit.carried, error);
  });
  e.compound(t.labeledStatement(exit.label, t.tryStatement(body.node, handler)), body);
  e.within({ kind: "finalizer" }, () => emitFinalizer(e, finalizer, exit));
  e.branch(compare(exit.reason, "===", THREW), () =>
    e.plain(placed(t.throwStatement(exit.carried), finalizer)),
  );
  for (const { code, jump } of exit.jumps.values())
    e.branch(compare(exit.reason, "===", code), () => e.plain(jump));
  // One statement for all the others, or the output would grow with jumps times depth.
  if (exit.isPassed)
    e.branch(compare(exit.reason, "!==", COMPLETED), () => enterFinally(e, exit.reason, exit.carried));
}

function emitFinalizer(e: Emitter, finalizer: t.BlockStatement, { reason, carried }: Finally): void {
  if (!e.leavesTrail) return emitStatement(e, finalizer);
  e.evaluate(e.names.call("enterFinally", ...e.placeOfSite(finalizer)));
  const body = e.within({ kind: "try" }, () => e.block(() => emitStatement(e, finalizer)));
  const error = e.names.local("error");
  const thrown = t.conditionalExpression(
    compare(reason, "===", THREW),
    e.names.call("replacing", error, carried),
    error,
  );
  const handler = t.catchClause(error, t.blockStatement([placed(t.throwStatement(thrown), finalizer)]));
  e.compound(t.tryStatement(body.node, handler), body);
}

function emitTryCatch(e: Emitter, { block, handler }: t.TryStatement): void {
  if (!handler) return emitStatement(e, block);
  const emitTried = (native: t.CatchClause, after: t.Statement[]): void => {
    const body = e.within({ kind: "try" }, () => e.block(() => emitStatement(e, block)));
    body.node.body.push(...after);
    e.compound(t.tryStatement(body.node, native), body);
  };
  if (!e.isLowered(handler)) return emitTried(noting(e, handler), []);
  const end = e.label("try");
  const caught = e.temporary();
  e.labelled(end, () => {
    emitTried(
      catchClause(e, (error) => e.store(caught, error)),
      [t.breakStatement(end)],
    );
    e.reach(handler);
    emitBoxes(e, handler);
    if (handler.param) emitAssignment(e, handler.param, () => caught);
    emitStatements(e, handler.body.body);
  });
}

function catchClause(e: Emitter, emit: (error: t.Identifier) => void): t.CatchClause {
  const error = e.names.local("error");
  return noting(e, t.catchClause(error, e.block(() => emit(error)).node));
}

/** The site that has failed is noted now, in case the error is thrown again, and is then no longer the one that runs. */
function noting(e: Emitter, handler: t.CatchClause): t.CatchClause {
  if (!e.leavesTrail) return handler;
  const { param, body } = handler;
  const notes = [
    ...(t.isIdentifier(param) ? [e.through(t.identifier(param.name))] : []),
    assignment(e.where, t.numericLiteral(0)),
  ];
  return {
    ...handler,
    body: { ...body, body: [t.expressionStatement(t.sequenceExpression(notes)), ...body.body] },
  };
}
