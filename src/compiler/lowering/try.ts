import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { COMPLETED, enterFinally, THREW, type Finally } from "./jumps.js";
import { emitAssignment } from "./patterns.js";
import { emitScope } from "./scopes.js";
import { emitStatement, emitStatements } from "./statements.js";
import { emitCatching, emitThrow, withThrowsAsJumps } from "./throws.js";
import { compare } from "../syntax.js";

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
  const emitBody = (): void => {
    emitTryCatch(e, node);
    e.store(exit.reason, t.numericLiteral(COMPLETED));
  };
  const emitHandler = (error: t.Identifier): void => {
    emitNote(e, error);
    e.store(exit.reason, t.numericLiteral(THREW));
    e.store(exit.carried, error);
  };
  e.within(exit, () => emitCatching(e, emitBody, emitHandler, exit.label));
  e.within({ kind: "finalizer" }, () => emitFinalizer(e, finalizer, exit));
  e.branch(compare(exit.reason, "===", THREW), () => emitThrow(e, exit.carried));
  for (const { code, jump } of exit.jumps.values())
    e.branch(compare(exit.reason, "===", code), () => e.plain(jump));
  // One statement for all the others, or the output would grow with jumps times depth.
  if (exit.isPassed)
    e.branch(compare(exit.reason, "!==", COMPLETED), () => enterFinally(e, exit.reason, exit.carried));
}

function emitFinalizer(e: Emitter, finalizer: t.BlockStatement, { reason, carried }: Finally): void {
  if (!e.leavesTrail) return emitStatement(e, finalizer);
  e.evaluate(e.names.call("enterFinally", ...e.placeOfSite(finalizer)));
  emitCatching(
    e,
    () => emitStatement(e, finalizer),
    (error) => {
      const replacing = e.names.call("replacing", error, carried);
      emitThrow(e, t.conditionalExpression(compare(reason, "===", THREW), replacing, error));
    },
  );
}

function emitTryCatch(e: Emitter, { block, handler }: t.TryStatement): void {
  if (!handler) return emitStatement(e, block);
  emitCatching(
    e,
    () => emitStatement(e, block),
    (error) => (e.isLowered(handler) ? emitLoweredCatch : emitPlainCatch)(e, handler, error),
  );
}

function emitLoweredCatch(e: Emitter, handler: t.CatchClause, error: t.Identifier): void {
  emitNote(e, error);
  e.reach(handler);
  const { param, body } = handler;
  emitScope(e, handler, () => {
    // A default in a pattern may yield, which overwrites `error`.
    const caught = e.isLowered(param) ? e.hold(error) : error;
    if (param) emitAssignment(e, param, () => caught);
    emitScope(e, body, () =>
      emitStatements(
        e,
        body.body.map((each) => (e.isLowered(each) ? each : withThrowsAsJumps(e, each))),
      ),
    );
  });
}

function emitPlainCatch(e: Emitter, { param, body }: t.CatchClause, error: t.Identifier): void {
  emitNote(e, t.isIdentifier(param) ? error : null);
  const binding = param ? [t.variableDeclaration("let", [t.variableDeclarator(param, error)])] : [];
  e.plain(t.blockStatement([...binding, withThrowsAsJumps(e, body)]));
}

/** The site that has failed is noted now, in case the error is thrown again, and is then no longer the one that runs. */
function emitNote(e: Emitter, error: t.Identifier | null): void {
  if (!e.leavesTrail) return;
  if (error) e.evaluate(e.through(error));
  e.store(e.where, t.numericLiteral(0));
}
