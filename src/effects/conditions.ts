import { ArgumentError, effect, handle, interpret, isHandled, pure } from "../core/index.js";
import type { Eff, Effect, RowOfClauses, Without } from "../core/index.js";
import { listToArray, type List } from "../core/list.js";
import { retyped, withRow } from "./retyped.js";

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

interface Restart {
  readonly name: string;
  invoke(args: unknown[]): Eff<never>;
}

/** Private and optional, so it is in no one's row. The innermost restart is last. */
interface Restarts extends Effect<"Restarts"> {
  offered(): Eff<List<Restart>, Restarts>;
}
const Restarts = /* @__PURE__ */ effect<Restarts>("Restarts", ["offered"]);

const offered = (): Eff<List<Restart>> =>
  isHandled(Restarts).flatMap((isAny) => withRow<List<Restart>>(isAny ? Restarts.offered() : pure(null)));

/**
 * Calls `handler` when `body` signals, before anything unwinds. It resumes by giving a reply, invokes a restart
 * by `invokeRestart`, declines by signalling again, or makes `handleCondition` give a result by `unwind`.
 */
export function handleCondition<Problem, Reply, Name extends string, A, E, F>(
  effect: Condition<Problem, Reply, Name>,
  body: Eff<A, E>,
  handler: (problem: Problem, unwind: (result: A) => Eff<never>) => Eff<NoInfer<Reply>, F>,
): Eff<A, Without<E, Condition<Problem, Reply, Name>> | F> {
  return handle(effect, body, {
    signal: (h, problem) => {
      const handling = handler(problem, (result) => h.abort(result));
      // The handler, and any that it declines to, gets the restarts of the place that signalled.
      return withRow<Reply, F>(interpret(Restarts, handling, { offered: () => h.locally(offered()) }));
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
  const entries = Object.entries(restarts ?? {}).reverse();
  if (entries.length === 0 || entries.some(([, restart]) => typeof restart !== "function")) {
    throw new ArgumentError("withRestarts takes the body, then an object with a function for each restart.");
  }
  // The body runs inside one long clause, whose `h` can abort from anywhere above it, a handler's clause included.
  return handle(Landing, Landing.enter(), (value) => pure((): Eff<unknown, unknown> => pure(value)), {
    enter: (h) => {
      const addOwn = (outer: List<Restart>): List<Restart> =>
        entries.reduce(
          (before, [name, restart]) => ({
            last: { name, invoke: (args) => h.abort(() => restart(...args)) },
            before,
          }),
          outer,
        );
      return interpret(Restarts, body, { offered: () => offered().map(addOwn) });
    },
  }).flatMap((next) => next());
}

/** The names of the restarts on offer, innermost first. */
export function listRestarts(): Eff<string[]> {
  return offered().map(namesOf);
}

function namesOf(restarts: List<Restart>): string[] {
  return [
    ...new Set(
      listToArray(restarts)
        .reverse()
        .map(({ name }) => name),
    ),
  ];
}

/** Unwinds to the innermost restart called `name`, and runs it on `args`. */
export function invokeRestart(name: string, ...args: unknown[]): Eff<never> {
  return offered().flatMap((restarts) => {
    for (let link = restarts; link !== null; link = link.before)
      if (link.last.name === name) return link.last.invoke(args);
    throw new UnknownRestartError(
      `There is no restart "${name}". On offer: ${namesOf(restarts).join(", ") || "none"}.`,
    );
  });
}
