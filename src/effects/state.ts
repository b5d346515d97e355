import { effect, handle, handleWith, pure, type Eff, type Effect, type Without } from "../core/index.js";
import { retyped } from "./retyped.js";

/** A variable of type `S`. */
export interface State<in out S, Name extends string = string> extends Effect<
  Name,
  "gets" | "modify" | "of"
> {
  get(): Eff<S, State<S, Name>>;
  put(value: S): Eff<void, State<S, Name>>;
  /** A view of the state. */
  gets<A>(f: (state: S) => A): Eff<A, State<S, Name>>;
  modify(f: (state: S) => S): Eff<void, State<S, Name>>;
  /** The same effect, with its type set. */
  of<T>(): State<T, Name>;
}

/** Makes a State effect: `state("Count").of<number>()`. */
export function state<const Name extends string>(name: Name): State<unknown, Name> {
  return effect<State<unknown, Name>>(name, ["get", "put"], (self) => ({
    gets: (f) => self.get().map(f),
    modify: (f) => self.get().flatMap((value) => self.put(f(value))),
    of: retyped(self),
  }));
}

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
