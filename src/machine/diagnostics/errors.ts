import { Computation } from "../kernel/computation.js";
import { isShapedLikeEff, TWO_COPIES } from "./copies.js";
import type { Operation } from "../kernel/handlers.js";
import { atCaller } from "./stack-text.js";

declare module "../kernel/handlers.js" {
  interface EffectKey {
    readonly name: string;
    /** The program never wrote it, so errors and traces leave it out. */
    isInternal?: boolean;
  }
  interface Operation {
    readonly name: string;
  }
  interface Handler {
    /** From the compiler: JSON that has the position of each clause. */
    readonly places: string | undefined;
  }
}

/** An operation was sent where no handler serves its effect. */
export class UnhandledOperationError extends Error {
  override readonly name = "UnhandledOperationError";
}

/** Something that is not an `Eff` stood where one belongs. */
export class NotAnEffError extends TypeError {
  override readonly name = "NotAnEffError";
}

/** A function of this library was given an argument that it cannot use. */
export class ArgumentError extends TypeError {
  override readonly name = "ArgumentError";
}

/** A clause's `h` was used after the clause had ended, or away from its own handler. */
export class DeadClauseError extends Error {
  override readonly name = "DeadClauseError";
}

/** The stack grew deeper than the run's `maxDepth`. */
export class DepthLimitError extends RangeError {
  override readonly name = "DepthLimitError";
}

/** A generator used `yield` where `yield*` belongs. */
export class BareYieldError extends TypeError {
  override readonly name = "BareYieldError";
}

/** A native generator was resumed twice from one point. */
export class OneShotError extends Error {
  override readonly name = "OneShotError";
}

/** Under `replay`, a generator did something other than it had done the first time. */
export class ReplayError extends Error {
  override readonly name = "ReplayError";
}

/** A branch needed a resource that another branch had already released. */
export class ReleasedError extends Error {
  override readonly name = "ReleasedError";
}

/** A capture would have crossed a plain function, or `perform` was called with no `plain` under it. */
export class BarrierError extends Error {
  override readonly name = "BarrierError";
}

/** A handler lacks a clause for an operation, or has one for an operation that does not exist. */
export class ClauseError extends TypeError {
  override readonly name = "ClauseError";
}

export function operationName({ effect, name }: Operation): string {
  return `${effect.name}.${name}`;
}

/** A few words for a value in a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof Computation) return `${value}`;
  return Object(value) === value ? Object.prototype.toString.call(value) : String(value);
}

export const HOW_TO_MAKE_AN_EFF =
  "Use pure(x) for a value, gen(f) or fn(f)() for a function*, gen(() => object.method(x)) for a generator method or " +
  "a call with arguments, and IO.promise(() => promise) for a promise.";

export function notAnEff(value: unknown, what: string): NotAnEffError {
  const problem = isShapedLikeEff(value)
    ? `is an Eff of another copy. ${TWO_COPIES}`
    : `must be an Eff, not ${describe(value)}. ${typeof value === "function" ? "Is a call missing, as in f()? " : ""}${HOW_TO_MAKE_AN_EFF}`;
  return atCaller(new NotAnEffError(`${what} ${problem}`));
}
