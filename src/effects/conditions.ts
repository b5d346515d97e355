import { effect, handle, interpret, isHandled, pure } from "../core/index.js";
import type { Eff, Effect, RowOfClauses, Without } from "../core/index.js";
import { check, requireFunction } from "../machine/diagnostics/checks.js";
import { listToArray, type List } from "../support/list.js";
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

type Invoke = (args: unknown[]) => Eff<never>;
type AtSite = <A>(m: Eff<A>) => Eff<A>;

/** Private and optional, so it is in no one's row. */
interface Restarts extends Effect<"Restarts"> {
  /** Stops at the innermost match, so that a near restart is cheap however many lie outside. */
  find(name: string): Eff<Invoke | null>;
  /** The innermost is last. */
  names(): Eff<List<string>>;
  /** Inside a condition's handler, the way to the place that first signalled. */
  signalSite(): Eff<AtSite | null>;
}
const Restarts = /* @__PURE__ */ effect<Restarts>("Restarts", ["find", "names", "signalSite"]);

const orNull = <A>(query: Eff<A | null>): Eff<A | null> =>
  isHandled(Restarts).flatMap((isAny) => (isAny ? query : pure(null)));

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
    signal: (h, problem) => {
      // The handler, and any that it declines to, gets the restarts of the place that signalled.
      return h.locally(orNull(Restarts.signalSite())).flatMap((earlier) => {
        const atSite: AtSite = earlier ?? ((m) => h.locally(m));
        return withRow<Reply, F>(
          interpret(
            Restarts,
            handler(problem, (result) => h.abort(result)),
            {
              find: (name) => atSite(orNull(Restarts.find(name))),
              names: () => atSite(orNull(Restarts.names())),
              signalSite: () => pure(atSite),
            },
          ),
        );
      });
    },
  });
}

interface Landing extends Effect<"withRestarts"> {
  enter(): Eff<unknown, Landing>;
}
const Landing = /* @__PURE__ */ effect<Landing>("withRestarts", ["enter"]);

type RestartResult<R> = R extends (...args: never) => Eff<infer B, unknown> ? B : never;

/** Offers named ways to go on while `body` runs. Invoking one unwinds to here, and runs it in place of `body`. */
export function withRestarts<A, E, R extends Record<string, (...args: never) => Eff<unknown, unknown>>>(
  body: Eff<A, E>,
  restarts: R,
): Eff<A | RestartResult<R[keyof R]>, E | RowOfClauses<R>>;
export function withRestarts(
  body: Eff<unknown, unknown>,
  restarts: Record<string, (...args: unknown[]) => Eff<unknown, unknown>>,
): Eff<unknown, unknown> {
  const own = new Map(Object.entries(restarts ?? {}));
  const areFunctions = own.size > 0 && [...own.values()].every((restart) => typeof restart === "function");
  check(areFunctions, "The restarts of withRestarts", "an object with a function for each restart", restarts);
  // The body runs inside one long clause, whose `h` can abort from anywhere above it, a handler's clause included.
  return handle(Landing, Landing.enter(), (value) => pure((): Eff<unknown, unknown> => pure(value)), {
    enter: (h) =>
      interpret(Restarts, body, {
        find: (name) => {
          const restart = own.get(name);
          return restart
            ? pure<Invoke>((args) => h.abort(() => restart(...args)))
            : orNull(Restarts.find(name));
        },
        names: () =>
          orNull(Restarts.names()).map((outer) =>
            [...own.keys()].reduceRight<List<string>>((before, last) => ({ last, before }), outer),
          ),
        signalSite: () => pure(null),
      }),
  }).flatMap((next) => next());
}

/** The names of the restarts on offer, innermost first. */
export function listRestarts(): Eff<string[]> {
  return orNull(Restarts.names()).map((names) => [...new Set(listToArray(names).reverse())]);
}

/** Unwinds to the innermost restart called `name`, and runs it on `args`. */
export function invokeRestart(name: string, ...args: unknown[]): Eff<never> {
  const refuse = (names: string[]): never => {
    throw new UnknownRestartError(`There is no restart "${name}". On offer: ${names.join(", ") || "none"}.`);
  };
  return orNull(Restarts.find(name)).flatMap((invoke) =>
    invoke ? invoke(args) : listRestarts().map(refuse),
  );
}
