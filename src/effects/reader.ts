import {
  effect,
  handle,
  handleWith,
  type Clauses,
  type Eff,
  type Effect,
  type Without,
} from "../core/index.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import { retyped, withRow } from "./support/retyped.js";

/** An environment of type `R`. */
export interface Reader<in out R, Name extends string = string> extends Effect<Name, "asks" | "of"> {
  ask(): Eff<R, Reader<R, Name>>;
  /** Runs `body` in the environment that `f` makes of this one. */
  local<A, E>(f: (env: R) => R, body: Eff<A, E>): Eff<A, E | Reader<R, Name>>;
  /** A view of the environment. */
  asks<A>(f: (env: R) => A): Eff<A, Reader<R, Name>>;
  /** The same effect, with its type set. */
  of<T>(): Reader<T, Name>;
}

/** Makes a Reader effect: `reader("Config").of<Config>()`. */
export function reader<const Name extends string>(name: Name): Reader<unknown, Name> {
  return effect<Reader<unknown, Name>>(name, ["ask", "local"], (self) => ({
    asks: (f) => self.ask().map(f),
    of: retyped(self),
  }));
}

/** Handles Reader with the environment `env`. */
export function runReader<R, Name extends string, A, E>(
  effect: Reader<R, Name>,
  env: NoInfer<R>,
  body: Eff<A, E>,
): Eff<A, Without<E, Reader<R, Name>>> {
  // The prompt keeps the environment, so that each `local` installs the same clauses.
  const clauses: Clauses<Reader<R, Name>, unknown, unknown, unknown, R> = {
    ask: (h) => h.get(),
    local: (h, f, inner) =>
      h.get().flatMap((outer) => h.locally(handleWith(effect, f(outer), inner, clauses))),
  };
  return withRow(handleWith(effect, env, body, clauses));
}

/**
 * Handles Reader by running `source` for each `ask`: `Count.get()` serves it from a State, and `Config.asks(f)`
 * from a Reader of another type. Inside `local` the environment stays as `local` found it.
 */
export function runReaderFrom<R, Name extends string, A, E, F>(
  effect: Reader<R, Name>,
  source: Eff<NoInfer<R>, F>,
  body: Eff<A, E>,
): Eff<A, Without<E, Reader<R, Name>> | F> {
  requireEff(source, "The source of runReaderFrom");
  return handle(effect, body, {
    ask: () => source,
    local: (h, f, inner) => source.flatMap((env) => h.locally(runReader(effect, f(env), inner))),
  });
}
