/*
 * The checks of what users pass in, for every layer. `what` names the function and its parameter, as in "The body of
 * ensure", so that a mistake is reported where it was made.
 */
import { Computation, type Operand } from "../kernel/computation.js";
import { hasFields, TWO_COPIES } from "./copies.js";
import { ArgumentError, describe, notAnEff } from "./errors.js";
import { atCaller } from "./stack-text.js";
import { noteUnknownOptions } from "./warnings.js";

export { hasFields, noteUnknownOptions };
export { RUN_OPTIONS, warn } from "./warnings.js";

export function badArgument(what: string, expected: string, value: unknown): ArgumentError {
  const advice = value instanceof Computation ? " For the result of an Eff, put yield* before it." : "";
  return atCaller(new ArgumentError(`${what} must be ${expected}, not ${describe(value)}.${advice}`));
}

export function check(isRight: boolean, what: string, expected: string, value: unknown): asserts isRight {
  if (!isRight) throw badArgument(what, expected, value);
}

export function requireEff(m: Operand, what: string): Computation {
  // This is quicker than `instanceof`, which walks the prototypes.
  if (m?.constructor === Computation) return m;
  throw notAnEff(m, what);
}

export function requireFunction<F>(f: F, what: string): F {
  if (typeof f === "function") return f;
  throw badArgument(what, "a function", f);
}

/** Gives a copy, which no one else can change. */
export function requireItems<A>(items: Iterable<A>, what: string): A[] {
  requireIterable(items, what);
  return [...items];
}

export function requireIterable(items: Iterable<unknown>, what: string): void {
  // An Eff has an iterator only for the sake of yield*.
  if (items instanceof Computation) throw badArgument(what, "a collection", items);
  check(typeof items?.[Symbol.iterator] === "function", what, "iterable", items);
}

/** A bare number or name in place of the options would otherwise be ignored without a word. */
export function requireOptions<Options>(options: Options, user: string, known: readonly string[]): Options {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw badArgument(`The options of ${user}`, "an object", options);
  noteUnknownOptions(options, known);
  return options;
}

export function requireCount(count: number, least: number, what: string): number {
  if (count === Infinity || (Number.isInteger(count) && count >= least)) return count;
  throw badArgument(what, `a whole number, ${least} or more`, count);
}

export function requireDelay(ms: number, what: string): number {
  if (typeof ms === "number" && !Number.isNaN(ms)) return ms;
  throw badArgument(what, "a number of milliseconds", ms);
}

/** For a value that only this library can make. `fields` are those that a real one shows. */
export function notMadeHere(
  problem: ArgumentError,
  value: unknown,
  fields: readonly string[],
): ArgumentError {
  if (!hasFields(value, ...fields)) return problem;
  return atCaller(
    new ArgumentError(`${problem.message} If it is one, it comes from another copy. ${TWO_COPIES}`),
  );
}
