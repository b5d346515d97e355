import { effect, handle } from "../core/index.js";
import type { Eff, Effect, RowOfClauses, Without } from "../core/index.js";
import { invoking, namesOnOffer, Offered, offering, restartName } from "../core/restarts.js";
import type { Action, Named, Offer } from "../core/restarts.js";
import { atSignalOf, handling, signalling } from "../core/signals.js";
import { check, requireFunction } from "../machine/diagnostics/checks.js";
import { retyped, withRow } from "./support/retyped.js";

/**
 * A resumable exception that carries a `Problem`. A handler may make `signal` give a `Reply`. Whoever signals must have
 * handlers for the effects `AtSignal`, so the condition's handler may perform them by `atSignal`.
 */
export interface Condition<
  in out Problem,
  in out Reply = never,
  Name extends string = string,
  in out AtSignal = never,
> extends Effect<Name, "of"> {
  signal(problem: Problem): Eff<Reply, Condition<Problem, Reply, Name, AtSignal> | AtSignal>;
  /** The same effect, with its types set. */
  of<P, R = never, S = never>(): Condition<P, R, Name, S>;
}

/** Makes a condition: `condition("BadLine").of<string, Entry>()`. */
export function condition<const Name extends string>(name: Name): Condition<unknown, unknown, Name> {
  return effect<Condition<unknown, unknown, Name>>(name, ["signal"], (self) => ({ of: retyped(self) }));
}

/** Signals `problem`, as a warning is signalled: if there is no handler, or every handler declines, `otherwise` runs. */
export function signalOr<Problem, Reply, Name extends string, AtSignal, B, E>(
  effect: Condition<Problem, Reply, Name, AtSignal>,
  problem: NoInfer<Problem>,
  otherwise: Eff<B, E>,
): Eff<Reply | B, AtSignal | E> {
  return signalling(effect, problem, otherwise);
}

/**
 * Calls `handler` when `body` signals, before anything unwinds. It resumes by giving a reply, invokes a restart
 * by `invokeRestart`, declines by signalling again, or makes `handleCondition` give a result by `unwind`.
 * `atSignal(m)` runs `m` with the handlers of the place that signalled.
 */
export function handleCondition<
  Problem,
  Reply,
  Name extends string,
  A,
  E = never,
  F = never,
  AtSignal = never,
>(
  effect: Condition<Problem, Reply, Name, AtSignal>,
  body: Eff<A, E>,
  handler: (
    problem: Problem,
    unwind: (result: A) => Eff<never>,
    atSignal: RunAt<Condition<Problem, Reply, Name, AtSignal> | AtSignal>,
  ) => Eff<NoInfer<Reply>, F>,
): Eff<A, Without<E, Condition<Problem, Reply, Name, AtSignal>> | F> {
  requireFunction(handler, "The handler of handleCondition");
  return handle(effect, body, {
    signal: (h, problem) =>
      withRow<Reply, F>(
        handling(
          h,
          problem,
          handler(
            problem,
            (result) => h.abort(result),
            (m) => atSignalOf(h, m),
          ),
        ),
      ),
  });
}

/** Runs `m` at a place that is known to have handlers for `Served`. */
type RunAt<Served> = <X, G>(m: Eff<X, G>) => Eff<X, Without<G, Served>>;

declare const offered: unique symbol;

/** A way to go on after a condition, which takes the arguments `Args`. The object is its identity. */
export interface Restart<in out Args extends unknown[] = []> {
  /** For `listRestarts`, messages and traces. */
  readonly name: string;
  /** Says what the restart does, for one `withRestarts`. */
  offer<B, E>(action: (...args: Args) => Eff<B, E>): RestartOffer<B, E>;
  /** The same restart, with the types of its arguments set. */
  of<A extends unknown[]>(): Restart<A>;
}

/** A restart with its action, which gives a `B` and performs `E`. */
export interface RestartOffer<out B, out E = never> {
  /** Only types live here. */
  readonly [offered]: { readonly result: B; readonly effects: E };
}

/** Makes a restart whose arguments are checked: `restart("useValue").of<[value: number]>()`. */
export function restart(name: string): Restart;
export function restart(name: string): object {
  check(typeof name === "string", "The name of a restart", "a string", name);
  const self: Named & Record<string, unknown> = Object.freeze({
    name,
    offer: (action: Action) => new Offered(self, requireFunction(action, "The action of a restart")),
    of: () => self,
  });
  return self;
}

type RestartResult<R> = R extends (...args: never) => Eff<infer B, unknown> ? B : never;

/** Offers ways to go on while `body` runs. Invoking one unwinds to here, and runs its action in place of `body`. */
export function withRestarts<A, E, O extends RestartOffer<unknown, unknown> = never>(
  body: Eff<A, E>,
  restarts: readonly O[],
): Eff<A | O[typeof offered]["result"], E | O[typeof offered]["effects"]>;
/** The same for restarts that are only names, whose arguments nothing checks. */
export function withRestarts<A, E, R extends Record<string, (...args: never) => Eff<unknown, unknown>>>(
  body: Eff<A, E>,
  restarts: R,
): Eff<A | RestartResult<R[keyof R]>, E | RowOfClauses<R>>;
export function withRestarts(body: Eff<unknown, unknown>, restarts: object): Eff<unknown, unknown> {
  return offering(copyOfOffer(restarts), body);
}

function copyOfOffer(restarts: object): Offer {
  if (Array.isArray(restarts)) {
    const offers = [...restarts];
    if (offers.every(isOffered)) return offers;
  }
  const copy = { ...restarts };
  check(
    areActions(copy, restarts),
    "The restarts of withRestarts",
    "an array of offers, such as [Skip.offer(f)], or an object with a function for each restart",
    restarts,
  );
  return copy;
}

function isOffered(value: unknown): boolean {
  return value instanceof Offered;
}

function areActions(copy: Record<string, unknown>, original: unknown): boolean {
  let isAny = false;
  for (const name in copy) {
    if (typeof copy[name] === "function") isAny = true;
    else if (Object.hasOwn(copy, name)) return false;
  }
  // A Map, a function or an object with only inherited methods copies as `{}` too, but was meant to offer something.
  return isAny || isPlainObject(original);
}

function isPlainObject(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The names of the restarts on offer, innermost first. */
export function listRestarts(): Eff<string[]> {
  return namesOnOffer();
}

/** `invokeRestart` was given a restart that is not on offer. */
export class UnknownRestartError extends Error {
  override readonly name = "UnknownRestartError";
}

/**
 * Unwinds to the innermost offer of `restart`, and runs its action on `args`. Given a string, it finds the innermost
 * restart of that name, and nothing checks the arguments.
 */
export function invokeRestart<Args extends unknown[] = unknown[]>(
  restart: Restart<Args> | string,
  ...args: Args
): Eff<never> {
  return invoking(restart, args, unknownRestart);
}

function unknownRestart(wanted: string | Named, names: string[]): Error {
  const name = restartName(wanted);
  const advice = names.includes(name)
    ? ` That ${name} is another restart of the same name: make the restart once, and offer it by its method offer.`
    : "";
  return new UnknownRestartError(
    `There is no restart "${name}". On offer: ${names.join(", ") || "none"}.${advice}`,
  );
}
