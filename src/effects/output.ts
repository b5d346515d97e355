import { effect, handleWith, interpret, pure, type Eff, type Effect, type Without } from "../core/index.js";
import { listToArray, type List } from "../support/list.js";
import { requireFunction } from "../machine/diagnostics/checks.js";
import { retyped } from "./support/retyped.js";

/** A sink for items of type `T`. Unlike a Writer's, what has been written cannot be read back or changed. */
export interface Output<in out T, Name extends string = string> extends Effect<Name, "of"> {
  write(item: T): Eff<void, Output<T, Name>>;
  /** The same effect, with its type set. */
  of<U>(): Output<U, Name>;
}

/** Makes an Output effect: `output("Lines").of<string>()`. */
export function output<const Name extends string>(name: Name): Output<unknown, Name> {
  return effect<Output<unknown, Name>>(name, ["write"], (self) => ({ of: retyped(self) }));
}

/** Handles Output, and gives the result with the items in order. */
export function runOutputList<T, Name extends string, A, E>(
  effect: Output<T, Name>,
  body: Eff<A, E>,
): Eff<{ value: A; output: T[] }, Without<E, Output<T, Name>>> {
  return handleWith(
    effect,
    null,
    body,
    (value, written: List<T>) => pure({ value, output: listToArray(written) }),
    {
      write: (h, last) => h.get().flatMap((before) => h.set({ last, before })),
    },
  );
}

/** Handles Output by calling `callback` with each item as it is written. */
export function runOutputCallback<T, Name extends string, A, E>(
  effect: Output<T, Name>,
  callback: (item: T) => void,
  body: Eff<A, E>,
): Eff<A, Without<E, Output<T, Name>>> {
  requireFunction(callback, "The callback of runOutputCallback");
  return interpret(effect, body, { write: (item) => pure(void callback(item)) });
}
