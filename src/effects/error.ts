import { effect, handle, pure, type Eff, type Effect, type Result, type Without } from "../core/index.js";
import { retyped } from "./retyped.js";

/** Failure with an `X`. It is an abort, not a JavaScript exception: `catch` blocks do not see it. */
export interface ErrorEffect<in out X, Name extends string = string> extends Effect<Name, "of"> {
  throw(error: X): Eff<never, ErrorEffect<X, Name>>;
  /** Runs `onError` if `body` throws. State changed before the throw stays changed. */
  catch<A, B, E, F>(
    body: Eff<A, E>,
    onError: (error: X) => Eff<B, F>,
  ): Eff<A | B, E | F | ErrorEffect<X, Name>>;
  /** The same effect, with its type set. */
  of<T>(): ErrorEffect<T, Name>;
}

/** Makes an Error effect: `error("Parse").of<string>()`. */
export function error<const Name extends string>(name: Name): ErrorEffect<unknown, Name> {
  return effect<ErrorEffect<unknown, Name>>(name, ["throw", "catch"], (self) => ({ of: retyped(self) }));
}

/** Handles Error by giving a `Result`. */
export function runError<X, Name extends string, A, E>(
  effect: ErrorEffect<X, Name>,
  body: Eff<A, E>,
): Eff<Result<A, X>, Without<E, ErrorEffect<X, Name>>> {
  return handle(effect, body, (value) => pure<Result<A, X>>({ ok: true, value }), {
    throw: (h, error) => h.abort({ ok: false, error }),
    catch: (h, inner, onError) => h.locally(recover(effect, inner, onError)),
  });
}

/** Handles Error by running `onError` outside the handler. Unlike `catch`, it takes the effect out of the row. */
export function recover<X, Name extends string, A, B, E, F>(
  effect: ErrorEffect<X, Name>,
  body: Eff<A, E>,
  onError: (error: X) => Eff<B, F>,
): Eff<A | B, Without<E, ErrorEffect<X, Name>> | F> {
  return runError(effect, body).flatMap<A | B, F>((result) =>
    result.ok ? pure(result.value) : onError(result.error),
  );
}
