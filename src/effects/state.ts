import { effect, fn, handle, handleWith, interpret, lazy, onFailure, pure } from "../core/index.js";
import type { Eff, Effect, Gen, Without } from "../core/index.js";
import { check, hasFields, requireEff, requireFunction } from "../machine/diagnostics/checks.js";
import { checkEffect } from "./support/kinds.js";
import { retyped } from "./support/retyped.js";

/** A variable of type `S`. */
export interface State<in out S, Name extends string = string> extends Effect<
  Name,
  "gets" | "modify" | "update" | "of"
> {
  get(): Eff<S, State<S, Name>>;
  put(value: S): Eff<void, State<S, Name>>;
  /** A view of the state. */
  gets<A>(f: (state: S) => A): Eff<A, State<S, Name>>;
  modify(f: (state: S) => S): Eff<void, State<S, Name>>;
  /** Reads and changes the state in one step, and gives `value`. */
  update<A>(f: (state: S) => { readonly value: A; readonly state: S }): Eff<A, State<S, Name>>;
  /** The same effect, with its type set. */
  of<T>(): State<T, Name>;
}

/** Makes a State effect: `state("Count").of<number>()`. */
export function state<const Name extends string>(name: Name): State<unknown, Name> {
  return effect<State<unknown, Name>>(name, ["get", "put"], (self) => ({
    gets: (f) => self.get().map(f),
    modify: (f) => modifying(self, requireFunction(f, "The argument of modify")),
    update: (f) => {
      requireFunction(f, "The argument of update");
      return self.get().flatMap((old) => {
        const result = f(old);
        check(
          hasFields(result, "value", "state"),
          "The result of update's function",
          "{ value, state }",
          result,
        );
        const { value, state } = result;
        return self.put(state).map(() => value);
      });
    },
    of: retyped(self),
  }));
}

const modifying = /* @__PURE__ */ fn(function* modify<S, Name extends string>(
  effect: State<S, Name>,
  f: (state: S) => S,
): Gen<void, State<S, Name>> {
  return yield* effect.put(f(yield* effect.get()));
});

/** Handles State by keeping it in the prompt, and gives the result with the last state. */
export function runState<S, Name extends string, A, E>(
  effect: State<S, Name>,
  initial: NoInfer<S>,
  body: Eff<A, E>,
): Eff<{ value: A; state: S }, Without<E, State<S, Name>>> {
  return handleWith(effect, initial, body, (value, state) => pure({ value, state }), {
    get: (h) => h.get(),
    put: (h, value) => h.set(value),
  });
}

/** `runState`, giving the result alone. */
export function evalState<S, Name extends string, A, E>(
  effect: State<S, Name>,
  initial: NoInfer<S>,
  body: Eff<A, E>,
): Eff<A, Without<E, State<S, Name>>> {
  return runState(effect, initial, body).map(({ value }) => value);
}

/** `runState`, giving the last state alone. */
export function execState<S, Name extends string, A, E>(
  effect: State<S, Name>,
  initial: NoInfer<S>,
  body: Eff<A, E>,
): Eff<S, Without<E, State<S, Name>>> {
  return runState(effect, initial, body).map(({ state }) => state);
}

/** `runState` made of `control0` alone: each operation resumes under a new handler that holds the next state. */
export function runStatePassing<S, Name extends string, A, E>(
  effect: State<S, Name>,
  initial: NoInfer<S>,
  body: Eff<A, E>,
): Eff<{ value: A; state: S }, Without<E, State<S, Name>>> {
  return handle(effect, body, (value) => pure({ value, state: initial }), {
    get: (h) => h.control0((k) => runStatePassing(effect, initial, k(initial))),
    put: (h, next) => h.control0((k) => runStatePassing(effect, next, k())),
  });
}

/** Handles State by your own computations, which run outside the handler. */
export function runStateWith<S, Name extends string, A, E, F, G>(
  effect: State<S, Name>,
  get: Eff<NoInfer<S>, F>,
  put: (value: S) => Eff<void, G>,
  body: Eff<A, E>,
): Eff<A, Without<E, State<S, Name>> | F | G> {
  requireEff(get, "The get of runStateWith");
  requireFunction(put, "The put of runStateWith");
  return interpret(effect, body, { get: () => get, put: (value) => put(value) });
}

/** Handles State in `cell.value`, which no capture, abort or exception rolls back. */
export function runStateInCell<S, Name extends string, A, E>(
  effect: State<S, Name>,
  cell: { value: NoInfer<S> },
  body: Eff<A, E>,
): Eff<A, Without<E, State<S, Name>>> {
  check(
    hasFields(cell, "value"),
    "The cell of runStateInCell",
    "an object with a value, such as { value: 0 }",
    cell,
  );
  return runStateWith(
    effect,
    lazy(() => pure(cell.value)),
    (value) => pure(void (cell.value = value)),
    body,
  );
}

/** How to read one part of a `Whole`, and how to make a `Whole` with that part replaced. */
export interface Lens<Whole, Part> {
  get(whole: Whole): Part;
  set(whole: Whole, part: Part): Whole;
}

/** Handles State as a part of the State `whole`. */
export function runStateInPart<S, Name extends string, Whole, WholeName extends string, A, E>(
  effect: State<S, Name>,
  whole: State<Whole, WholeName>,
  lens: Lens<NoInfer<Whole>, NoInfer<S>>,
  body: Eff<A, E>,
): Eff<A, Without<E, State<S, Name>> | State<Whole, WholeName>> {
  checkEffect(whole, "State", "The whole of runStateInPart");
  requireFunction(lens?.get, "The lens.get of runStateInPart");
  requireFunction(lens.set, "The lens.set of runStateInPart");
  return runStateWith(
    effect,
    whole.gets((old) => lens.get(old)),
    (part) => whole.modify((old) => lens.set(old, part)),
    body,
  );
}

/**
 * Puts the state back as it was if `body` does not return: on an exception, an abort, a discard or cancellation.
 * Where branches share the state, each one that fails puts back the state from before the transaction.
 */
export function transaction<S, Name extends string, A, E>(
  effect: State<S, Name>,
  body: Eff<A, E>,
): Eff<A, E | State<S, Name>> {
  checkEffect(effect, "State", "The effect of transaction");
  requireEff(body, "The body of transaction");
  return effect.get().flatMap((old) => onFailure(body, effect.put(old)));
}
