/*
 * Note [Exceptions as jumps]
 *
 * A JavaScript throw costs microseconds, and an exception may have millions of saved frames to pass. So each handler
 * stands after its native `try`, whose `catch` only puts the exception in `value`. Code that already has an exception in
 * `value` breaks to the handler instead of throwing. The last handler is that of the function: see runtime/raising.ts.
 */
import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { assignment, isUsing } from "../syntax.js";

/** A `try` and its `catch`, either of which may hold resume points. The handler is given the exception. */
export function emitCatching(
  e: Emitter,
  emitBody: () => void,
  emitHandler: (error: t.Identifier) => void,
  end = e.label("try"),
): void {
  const handler = e.label("catch");
  e.labelled(end, () => {
    const body = e.within({ kind: "try", handler }, () => e.block(emitBody));
    body.node.body.push(t.breakStatement(end));
    e.compound(t.labeledStatement(handler, catching(e, body.node)), body);
    emitHandler(e.names.local("value"));
  });
}

function catching(e: Emitter, body: t.BlockStatement): t.Statement {
  const error = e.names.local("error");
  const keep = t.expressionStatement(assignment(e.names.local("value"), error));
  return t.tryStatement(body, t.catchClause(error, t.blockStatement([keep])));
}

/** Does what `throw error` would. */
export function emitThrow(e: Emitter, error: t.Expression): void {
  const value = e.names.local("value");
  if (!t.isIdentifier(error, { name: value.name })) e.store(value, error);
  const handler = e.exits.findLast((exit) => exit.kind === "try")?.handler;
  e.plain(t.breakStatement(handler ?? (e.lastHandler ??= e.label("catch"))));
}

/** The machine has resumed the function with the exception in `value`. */
export function emitRaised(e: Emitter): void {
  if (e.settings.isDirect) e.store(wasRaised(e), t.booleanLiteral(true));
  emitThrow(e, e.names.local("value"));
}

function wasRaised(e: Emitter): t.Identifier {
  return e.scratchVariable("raised");
}

/** A copy of `node`, which is not lowered, with a jump for each `throw` that has nothing to clean up on its way out. */
export function withThrowsAsJumps(e: Emitter, node: t.Statement): t.Statement {
  const convert = (part: t.Statement): t.Statement => withThrowsAsJumps(e, part);
  if (t.isThrowStatement(node))
    return e.block(() => {
      e.breakAt(node);
      emitThrow(e, node.argument);
    }).node;
  if (t.isIfStatement(node))
    return {
      ...node,
      consequent: convert(node.consequent),
      alternate: node.alternate && convert(node.alternate),
    };
  if (t.isBlockStatement(node) && !node.body.some(isUsing)) return { ...node, body: node.body.map(convert) };
  return node;
}

/** Puts the function's own handler round its `statements`, if it needs one. */
export function withLastHandler(e: Emitter, statements: t.Statement[]): t.Statement[] {
  const { names, lastHandler, leavesTrail } = e;
  if (!lastHandler) {
    if (!leavesTrail) return statements;
    const error = names.local("error");
    const handler = t.catchClause(error, t.blockStatement([t.throwStatement(e.through(error))]));
    return [t.tryStatement(t.blockStatement(statements), handler)];
  }
  const end = e.label("try");
  const body = t.blockStatement([...statements, t.breakStatement(end)]);
  const error = leavesTrail ? e.through(names.local("value")) : names.local("value");
  const leave = e.settings.isDirect
    ? t.returnStatement(names.call("passError", names.local("top"), error, wasRaised(e)))
    : t.throwStatement(error);
  const tried = t.labeledStatement(lastHandler, leavesTrail ? catching(e, body) : body);
  return [t.labeledStatement(end, t.blockStatement([tried, leave]))];
}
