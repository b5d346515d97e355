import { effect, handle, pure, tryCatch } from "../core/index.js";
import type { AnyEffect, Clauses, Eff, Effect, Without } from "../core/index.js";
import { check, requireEff, requireFunction, noteUnknownOptions } from "../machine/diagnostics/checks.js";
import { checkEffect } from "./support/kinds.js";
import { retyped, withRow } from "./support/retyped.js";

/** Failure with an `X`. It is an abort, not a JavaScript exception: `catch` blocks do not see it. */
export interface ErrorEffect<in out X, Name extends string = string> extends Effect<Name, "of"> {
  /** `site` is for passing a recorded site on by hand: see `ErrorEffectOptions`. */
  throw(error: X, site?: string): Eff<never, ErrorEffect<X, Name>>;
  /** Runs `onError` if `body` throws. State changed before the throw stays changed. */
  catch<A, B, E, F>(
    body: Eff<A, E>,
    onError: (error: X) => Eff<B, F>,
  ): Eff<A | B, E | F | ErrorEffect<X, Name>>;
  /** The same effect, with its type set. */
  of<T>(): ErrorEffect<T, Name>;
}

export interface ErrorEffectOptions {
  /**
   * Records the JavaScript stack at each `throw`, as the `site` of `runError`'s result. A catcher that throws the
   * same error again keeps the first site.
   */
  readonly recordSites?: boolean;
}

/** Makes an Error effect: `error("Parse").of<string>()`. */
export function error<const Name extends string>(
  name: Name,
  options: ErrorEffectOptions = {},
): ErrorEffect<unknown, Name> {
  noteUnknownOptions(options, ["recordSites"]);
  return effect<ErrorEffect<unknown, Name>>(name, ["throw", "catch"], (self) => {
    const send = self.throw;
    if (options.recordSites) self.throw = (error, site = callersStack(new Error())) => send(error, site);
    return { of: retyped(self) };
  });
}

/** Drops the heading, which only some engines write, and the frame that made `marker`. */
function callersStack(marker: Error): string {
  return (marker.stack ?? "").replace(/^(Error\n)?.*\n/, "");
}

/** What `runError` gives. There is a `site` only if the effect records them. */
export type ErrorResult<A, X> =
  | { readonly ok: true; readonly value: A }
  | { readonly ok: false; readonly error: X; readonly site?: string };

/** Handles Error by giving a result. */
export function runError<X, Name extends string, A, E>(
  effect: ErrorEffect<X, Name>,
  body: Eff<A, E>,
): Eff<ErrorResult<A, X>, Without<E, ErrorEffect<X, Name>>> {
  // Each `catch` installs the same clauses.
  const clauses: Clauses<ErrorEffect<X, Name>, unknown, ErrorResult<unknown, X>, unknown> = {
    throw: (h, error, site) =>
      h.abort(site === undefined ? { ok: false, error } : { ok: false, error, site }),
    catch: (h, inner, onError) => h.locally(orElse(effect, handle(effect, inner, succeed, clauses), onError)),
  };
  return withRow(handle(effect, body, succeed, clauses));
}

/** The exit handler of every standard handler of Error, by which `allSettled` knows them. */
export function succeed<A>(value: A): Eff<ErrorResult<A, never>> {
  return pure({ ok: true, value });
}

/** Handles Error by running `onError` outside the handler. Unlike `catch`, it takes the effect out of the row. */
export function recover<X, Name extends string, A, B, E, F>(
  effect: ErrorEffect<X, Name>,
  body: Eff<A, E>,
  onError: (error: X) => Eff<B, F>,
): Eff<A | B, Without<E, ErrorEffect<X, Name>> | F> {
  return orElse(effect, runError(effect, body), onError);
}

function orElse<X, A, B, E, F>(
  effect: ErrorEffect<X>,
  attempt: Eff<ErrorResult<A, X>, E>,
  onError: (error: X) => Eff<B, F>,
): Eff<A | B, E | F> {
  requireFunction(onError, "The onError of recover");
  return attempt.flatMap<A | B, F>((result) =>
    result.ok ? pure(result.value) : keepingSite(effect, result, onError(result.error)),
  );
}

function keepingSite<X, B, F>(
  effect: ErrorEffect<X>,
  caught: { error: X; site?: string },
  catcher: Eff<B, F>,
): Eff<B, F> {
  if (caught.site === undefined) return catcher;
  return withRow(
    handle(effect, catcher, {
      // Not forwarded: in a loop that retries from its catcher, it would cross a handler for each earlier try.
      catch: (h, inner, onError) => h.locally(recover(effect, inner, onError)),
      throw: (_h, error, site) => effect.throw(error, Object.is(error, caught.error) ? caught.site : site),
    }),
  );
}

/** `catch` for the errors that satisfy `predicate`. The others go on. */
export function catchIf<X, Name extends string, Caught extends X, A, B, E, F>(
  effect: ErrorEffect<X, Name>,
  predicate: (error: X) => error is Caught,
  body: Eff<A, E>,
  onError: (error: Caught) => Eff<B, F>,
): Eff<A | B, E | F | ErrorEffect<X, Name>>;
export function catchIf<X, Name extends string, A, B, E, F>(
  effect: ErrorEffect<X, Name>,
  predicate: (error: X) => boolean,
  body: Eff<A, E>,
  onError: (error: X) => Eff<B, F>,
): Eff<A | B, E | F | ErrorEffect<X, Name>>;
export function catchIf<X>(
  effect: ErrorEffect<X>,
  predicate: (error: X) => boolean,
  body: Eff<unknown, unknown>,
  onError: (error: X) => Eff<unknown, unknown>,
): Eff<unknown, unknown> {
  checkEffect(effect, "Error", "The effect of catchIf");
  requireFunction(predicate, "The predicate of catchIf");
  requireEff(body, "The body of catchIf");
  requireFunction(onError, "The onError of catchIf");
  return effect.catch(body, (error) => (predicate(error) ? onError(error) : effect.throw(error)));
}

/** Turns the errors of `from` into errors of `to`, which may be the same effect. */
export function mapError<X, Name extends string, Y, const Made extends Y, ToName extends string, A, E>(
  from: ErrorEffect<X, Name>,
  to: ErrorEffect<Y, ToName>,
  f: (error: X) => Made,
  body: Eff<A, E>,
): Eff<A, Without<E, ErrorEffect<X, Name>> | ErrorEffect<Y, ToName>> {
  checkEffect(from, "Error", "The from of mapError");
  checkEffect(to, "Error", "The to of mapError");
  requireFunction(f, "The f of mapError");
  return runError(from, body).flatMap<A, ErrorEffect<Y, ToName>>((result) =>
    result.ok ? pure(result.value) : to.throw(f(result.error), result.site),
  );
}

type ErrorOf<S> = S extends ErrorEffect<infer X> ? X : never;
type Catchers<Effects> = {
  readonly [I in keyof Effects]: (error: ErrorOf<Effects[I]>) => Eff<unknown, unknown>;
};
type ResultOf<C> = C extends (error: never) => Eff<infer B, unknown> ? B : never;
type RowOf<C> = C extends (error: never) => Eff<unknown, infer F> ? F : never;

/**
 * `recover` for several Error effects at once, with one catcher for each. The catchers run outside all of the
 * handlers, so none catches what another throws.
 */
export function recoverEach<S1 extends AnyEffect, A, E, B1, F1>(
  effects: readonly [S1],
  body: Eff<A, E>,
  catchers: readonly [(error: ErrorOf<S1>) => Eff<B1, F1>],
): Eff<A | B1, Without<E, S1> | F1>;
export function recoverEach<S1 extends AnyEffect, S2 extends AnyEffect, A, E, B1, F1, B2, F2>(
  effects: readonly [S1, S2],
  body: Eff<A, E>,
  catchers: readonly [(error: ErrorOf<S1>) => Eff<B1, F1>, (error: ErrorOf<S2>) => Eff<B2, F2>],
): Eff<A | B1 | B2, Without<E, S1 | S2> | F1 | F2>;
export function recoverEach<
  S1 extends AnyEffect,
  S2 extends AnyEffect,
  S3 extends AnyEffect,
  A,
  E,
  B1,
  F1,
  B2,
  F2,
  B3,
  F3,
>(
  effects: readonly [S1, S2, S3],
  body: Eff<A, E>,
  catchers: readonly [
    (error: ErrorOf<S1>) => Eff<B1, F1>,
    (error: ErrorOf<S2>) => Eff<B2, F2>,
    (error: ErrorOf<S3>) => Eff<B3, F3>,
  ],
): Eff<A | B1 | B2 | B3, Without<E, S1 | S2 | S3> | F1 | F2 | F3>;
/** With more than three effects, each catcher needs a type annotation on its parameter. */
export function recoverEach<
  const Effects extends readonly Effect<string, "of">[],
  A,
  E,
  C extends Catchers<Effects>,
>(
  effects: Effects,
  body: Eff<A, E>,
  catchers: C,
): Eff<A | ResultOf<C[number]>, Without<E, Effects[number]> | RowOf<C[number]>>;
export function recoverEach(
  effects: readonly ErrorEffect<unknown>[],
  body: Eff<unknown, unknown>,
  catchers: Catchers<ErrorEffect<unknown>[]>,
): Eff<unknown, unknown> {
  requireEff(body, "The body of recoverEach");
  check(Array.isArray(effects), "The effects of recoverEach", "an array of Error effects", effects);
  const hasOneEach = Array.isArray(catchers) && catchers.length === effects.length;
  check(hasOneEach, "The catchers of recoverEach", "an array with one catcher for each effect", catchers);
  effects.forEach((effect, index) => {
    checkEffect(effect, "Error", "Each effect of recoverEach");
    requireFunction(catchers[index], "Each catcher of recoverEach");
  });
  const areDistinct = new Set(effects).size === effects.length;
  check(
    areDistinct,
    "The effects of recoverEach",
    "distinct (with one effect twice, a catcher could never run)",
    effects,
  );
  // Each layer gives what is to be run once all the handlers are gone.
  let deferred: Eff<Eff<unknown, unknown>, unknown> = body.map((value): Eff<unknown> => pure(value));
  effects.forEach((effect, index) => {
    deferred = runError(effect, deferred).map((result): Eff<unknown, unknown> =>
      result.ok
        ? result.value
        : pure(result.error).flatMap((error) => keepingSite(effect, result, catchers[index](error))),
    );
  });
  return deferred.flatMap((next) => next);
}

/** Turns the JavaScript exceptions of `body` into errors. `convert` may throw one again to let it pass. */
export function fromExceptions<X, const Made extends X, Name extends string, A, E>(
  effect: ErrorEffect<X, Name>,
  convert: (exception: unknown) => Made,
  body: Eff<A, E>,
): Eff<A, E | ErrorEffect<X, Name>> {
  checkEffect(effect, "Error", "The effect of fromExceptions");
  requireFunction(convert, "The convert of fromExceptions");
  requireEff(body, "The body of fromExceptions");
  return tryCatch(body, (exception) => effect.throw(convert(exception)));
}

/** Handles Error by throwing what `convert` makes of it as a JavaScript exception. */
export function toExceptions<X, Name extends string, A, E>(
  effect: ErrorEffect<X, Name>,
  convert: (error: X, site?: string) => unknown,
  body: Eff<A, E>,
): Eff<A, Without<E, ErrorEffect<X, Name>>> {
  requireFunction(convert, "The convert of toExceptions");
  return runError(effect, body).map((result) => {
    if (result.ok) return result.value;
    throw convert(result.error, result.site);
  });
}
