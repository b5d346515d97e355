import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { COMPLETED, enterFinally, THREW, type Finally } from "./jumps.js";
import { emitAssignment } from "./patterns.js";
import { emitBoxes } from "./scopes.js";
import { emitStatement, emitStatements } from "./statements.js";
import { compare, placed } from "../syntax.js";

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
  e.within({ kind: "finalizer" }, () => emitStatement(e, finalizer));
  e.branch(compare(exit.reason, "===", THREW), () =>
    e.plain(placed(t.throwStatement(exit.carried), finalizer)),
  );
  for (const { code, jump } of exit.jumps.values())
    e.branch(compare(exit.reason, "===", code), () => e.plain(jump));
  // One statement for all the others, or the output would grow with jumps times depth.
  if (exit.isPassed)
    e.branch(compare(exit.reason, "!==", COMPLETED), () => enterFinally(e, exit.reason, exit.carried));
}

function emitTryCatch(e: Emitter, { block, handler }: t.TryStatement): void {
  if (!handler) return emitStatement(e, block);
  const emitTried = (native: t.CatchClause, after: t.Statement[]): void => {
    const body = e.within({ kind: "try" }, () => e.block(() => emitStatement(e, block)));
    body.node.body.push(...after);
    e.compound(t.tryStatement(body.node, native), body);
  };
  if (!e.isLowered(handler)) return emitTried(handler, []);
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
  return t.catchClause(error, e.block(() => emit(error)).node);
}
