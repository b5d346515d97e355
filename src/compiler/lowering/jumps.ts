import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { lowerOperand } from "./operands.js";
import { emitRaised } from "./throws.js";
import { compare, nothing } from "../syntax.js";

export type Jump = t.BreakStatement | t.ContinueStatement | t.ReturnStatement;

/** A `finally` that is written out, so that a resumption can enter it. It has to be told why it runs. */
export interface Finally {
  readonly kind: "finally";
  readonly label: t.Identifier;
  /** `COMPLETED`, `THREW`, or the code of a jump. */
  readonly reason: t.Identifier;
  /** What is being thrown or returned. */
  readonly carried: t.Identifier;
  /** The jumps for which this is the last `finally` on the way. */
  readonly jumps: Map<string, { readonly code: number; readonly jump: Jump }>;
  /** Whether some jump goes on from here to the next `finally`. */
  isPassed: boolean;
}

export const COMPLETED = 0;
export const THREW = 1;

/** Something that a jump may end at or has to pass. */
export type Exit =
  | Finally
  | { readonly kind: "loop" | "switch" | "label"; readonly labels: readonly string[] }
  /** Under a native `try`. A `break` to `handler` does what a throw would. */
  | { readonly kind: "try"; readonly handler: t.Identifier }
  /** In the block of a `finally`. */
  | { readonly kind: "finalizer" };

/** Emits `jump`, by way of each `finally` between it and its target. */
export function emitJump(e: Emitter, jump: Jump): void {
  const target = e.exits.findLastIndex((exit) => endsAt(jump, exit));
  const [last, ...passed] = e.exits.slice(target + 1).filter((exit) => exit.kind === "finally");
  if (!last) return e.plain(jump);
  for (const exit of passed) exit.isPassed = true;
  const isReturn = t.isReturnStatement(jump);
  const key = isReturn ? "return" : `${jump.type} ${jump.label?.name ?? ""}`;
  const known = last.jumps.get(key) ?? {
    code: THREW + ++e.jumpCodes,
    jump: isReturn ? t.returnStatement(last.carried) : jump,
  };
  last.jumps.set(key, known);
  enterFinally(e, t.numericLiteral(known.code), isReturn ? (jump.argument ?? nothing()) : null);
}

/** Goes to the nearest `finally`. */
export function enterFinally(e: Emitter, reason: t.Expression, carried: t.Expression | null): void {
  const exit = e.exits.findLast((candidate) => candidate.kind === "finally");
  if (!exit) return;
  if (carried) e.store(exit.carried, carried);
  e.store(exit.reason, reason);
  e.plain(t.breakStatement(exit.label));
}

function endsAt(jump: Jump, exit: Exit): boolean {
  if (t.isReturnStatement(jump) || !("labels" in exit)) return false;
  if (jump.label) return exit.labels.includes(jump.label.name);
  return exit.kind === "loop" || (exit.kind === "switch" && t.isBreakStatement(jump));
}

/** Whether nothing is left to do after a `return` from here. */
export function isTailPosition(e: Emitter): boolean {
  return e.exits.every((exit) => "labels" in exit);
}

/** The signals of machine/kernel/frames.ts, as emitted code has them. */
const THROW = 1;
const UNWIND = 2;

/** Emits a `yield*` and its resume point. An abort arrives there as a `return`, just as in a native generator. */
export function emitYield(e: Emitter, operand: t.Expression, original: t.Node): t.Expression {
  const { names } = e;
  const isGuarded = e.exits.some(({ kind }) => kind === "finally" || kind === "try");
  const emitSignals = (): void => {
    const signal = names.local("signal");
    e.branch(compare(signal, "===", THROW), () => emitRaised(e));
    // The machine ignores the result. A native caller's `return` has to know whether a `finally` has replaced it.
    const result = e.plan.body.isOnlyCopy ? names.local("value") : null;
    e.branch(compare(signal, "===", UNWIND), () => emitJump(e, t.returnStatement(result)));
  };
  return e.resumePoint(lowerOperand(e, operand, original), original, isGuarded ? emitSignals : null);
}
