import { effect, handleWith, lazy, pure, type Eff, type Effect, type Without } from "../core/index.js";
import { check, hasFields, requireFunction } from "../machine/diagnostics/checks.js";
import { Tally } from "../support/tally.js";
import { listed } from "./support/listed.js";
import { retyped } from "./support/retyped.js";

/** The next item of a source, or its end. */
export type Next<T> =
  { readonly done: false; readonly value: T } | { readonly done: true; readonly value: undefined };

export const END: Next<never> = /* @__PURE__ */ Object.freeze({ done: true, value: undefined });

/** A source of items of type `T`. */
export interface Input<in out T, Name extends string = string> extends Effect<Name, "of"> {
  read(): Eff<Next<T>, Input<T, Name>>;
  /** The same effect, with its type set. */
  of<U>(): Input<U, Name>;
}

/** Makes an Input effect: `input("Lines").of<string>()`. */
export function input<const Name extends string>(name: Name): Input<unknown, Name> {
  return effect<Input<unknown, Name>>(name, ["read"], (self) => ({ of: retyped(self) }));
}

/** Handles Input from a list. Each branch keeps its own place in it. */
export function runInputList<T, Name extends string, A, E>(
  effect: Input<T, Name>,
  items: Iterable<NoInfer<T>>,
  body: Eff<A, E>,
): Eff<A, Without<E, Input<T, Name>>> {
  const { all, failure } = listed(items, "The items of runInputList");
  const end: Eff<Next<T>> =
    failure === null
      ? pure(END)
      : lazy(() => {
          throw failure.error;
        });
  return handleWith(effect, 0, body, {
    read: (h) =>
      h
        .get()
        .flatMap<Next<T>, never>((index) =>
          index < all.length ? h.set(index + 1).map(() => ({ done: false, value: all[index] })) : end,
        ),
  });
}

/** Handles Input by calling `next` for each item, which may be an iterator's: `() => iterator.next()`. */
export function runInputCallback<T, Name extends string, A, E>(
  effect: Input<T, Name>,
  next: () => IteratorResult<NoInfer<T>, unknown>,
  body: Eff<A, E>,
): Eff<A, Without<E, Input<T, Name>>> {
  requireFunction(next, "The next of runInputCallback");
  // A generator that has thrown says `done` from then on, which is not the end of its items.
  let failure: { readonly error: unknown } | null = null;
  const reads = new Tally();
  return handleWith(effect, reads, body, {
    read: () => {
      reads.count++;
      let result;
      try {
        result = next();
      } catch (error) {
        failure = { error };
        throw error;
      }
      // A promise is refused below, and its rejection must not end the process as well.
      if (result instanceof Promise) result.catch(() => {});
      const isResult = hasFields(result, "done") || hasFields(result, "value");
      check(
        isResult,
        "The result of runInputCallback's function",
        "{ done, value }, as from an iterator's next",
        result,
      );
      if (result.done && failure !== null) throw failure.error;
      failure = null;
      return pure<Next<T>>(result.done ? END : { done: false, value: result.value });
    },
  });
}
