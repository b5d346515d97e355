import { effect, handle } from "../core/index.js";
import type { Eff, Effect, RowOfClauses, Without } from "../core/index.js";
import { invoking, namesOnOffer, offering, withRestartsOfSender, type Offer } from "../core/restarts.js";
import { check, requireFunction } from "../machine/diagnostics/checks.js";
import { retyped, withRow } from "./support/retyped.js";

/** A resumable exception that carries a `Problem`. A handler may make `signal` give a `Reply`. */
export interface Condition<in out Problem, in out Reply = never, Name extends string = string> extends Effect<
  Name,
  "of"
> {
  signal(problem: Problem): Eff<Reply, Condition<Problem, Reply, Name>>;
  /** The same effect, with its types set. */
  of<P, R = never>(): Condition<P, R, Name>;
}

/** Makes a condition: `condition("BadLine").of<string, Entry>()`. */
export function condition<const Name extends string>(name: Name): Condition<unknown, unknown, Name> {
  return effect<Condition<unknown, unknown, Name>>(name, ["signal"], (self) => ({ of: retyped(self) }));
}

/** `invokeRestart` was given a name that is not on offer. */
export class UnknownRestartError extends Error {
  override readonly name = "UnknownRestartError";
}

/**
 * Calls `handler` when `body` signals, before anything unwinds. It resumes by giving a reply, invokes a restart
 * by `invokeRestart`, declines by signalling again, or makes `handleCondition` give a result by `unwind`.
 */
export function handleCondition<Problem, Reply, Name extends string, A, E, F>(
  effect: Condition<Problem, Reply, Name>,
  body: Eff<A, E>,
  handler: (problem: Problem, unwind: (result: A) => Eff<never>) => Eff<NoInfer<Reply>, F>,
): Eff<A, Without<E, Condition<Problem, Reply, Name>> | F> {
  requireFunction(handler, "The handler of handleCondition");
  return handle(effect, body, {
    // The handler, and any that it declines to, gets the restarts of the place that signalled.
    signal: (h, problem) =>
      withRow<Reply, F>(
        withRestartsOfSender(
          h,
          handler(problem, (result) => h.abort(result)),
        ),
      ),
  });
}

type RestartResult<R> = R extends (...args: never) => Eff<infer B, unknown> ? B : never;

/** Offers named ways to go on while `body` runs. Invoking one unwinds to here, and runs it in place of `body`. */
export function withRestarts<A, E, R extends Record<string, (...args: never) => Eff<unknown, unknown>>>(
  body: Eff<A, E>,
  restarts: R,
): Eff<A | RestartResult<R[keyof R]>, E | RowOfClauses<R>>;
export function withRestarts(body: Eff<unknown, unknown>, restarts: Offer): Eff<unknown, unknown> {
  const copy = { ...restarts };
  check(
    areRestarts(copy),
    "The restarts of withRestarts",
    "an object with a function for each restart",
    restarts,
  );
  return offering(copy, body);
}

function areRestarts(restarts: Record<string, unknown>): boolean {
  let isAny = false;
  for (const name in restarts) {
    if (typeof restarts[name] === "function") isAny = true;
    else if (Object.hasOwn(restarts, name)) return false;
  }
  return isAny;
}

/** The names of the restarts on offer, innermost first. */
export function listRestarts(): Eff<string[]> {
  return namesOnOffer();
}

/** Unwinds to the innermost restart called `name`, and runs it on `args`. */
export function invokeRestart(name: string, ...args: unknown[]): Eff<never> {
  return invoking(name, args, unknownRestart);
}

function unknownRestart(name: string, names: string[]): Error {
  return new UnknownRestartError(`There is no restart "${name}". On offer: ${names.join(", ") || "none"}.`);
}
