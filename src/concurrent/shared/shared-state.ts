import { effect, handle, lazy, pure, type Eff, type Effect, type Without } from "../../core/index.js";
import { retyped } from "../../effects/support/retyped.js";
import { Permits } from "./permits.js";
import { badArgument, requireEff, requireFunction } from "../../machine/diagnostics/checks.js";
import { noteRead } from "../scheduler/observer.js";
import { effectName, reportingItself } from "../scheduler/switching.js";
import type { Concurrent } from "../types.js";
import { operation } from "../scheduler/waiting.js";

/** A variable that fibers change one at a time. */
export interface SharedState<in out S, Name extends string = string> extends Effect<
  Name,
  "put" | "modify" | "of"
> {
  /** Never waits: during an update it gives the old state. */
  get(): Eff<S, SharedState<S, Name>>;
  /** Runs `f` with exclusive access, and gives its `value`. If `f` fails or is cancelled, the old state stays. */
  update<A, E>(
    f: (state: S) => Eff<{ readonly value: A; readonly state: S }, E>,
  ): Eff<A, E | SharedState<S, Name>>;
  put(state: S): Eff<void, SharedState<S, Name>>;
  modify(f: (state: S) => S): Eff<void, SharedState<S, Name>>;
  /** The same effect, with its type set. */
  of<T>(): SharedState<T, Name>;
}

/** Makes a SharedState effect: `sharedState("Balance").of<number>()`. */
export function sharedState<const Name extends string>(name: Name): SharedState<unknown, Name> {
  return effect<SharedState<unknown, Name>>(name, ["get", "update"], (self) => ({
    put: (state) => self.modify(() => state),
    modify: (f) => {
      requireFunction(f, "The argument of modify");
      return self.update((old) => pure({ value: undefined, state: f(old) }));
    },
    of: retyped(self),
  }));
}

/** Handles SharedState, and gives the result with the last state. */
export function runSharedState<S, Name extends string, A, E>(
  effect: SharedState<S, Name>,
  initial: NoInfer<S>,
  body: Eff<A, E>,
): Eff<{ value: A; state: S }, Without<E, SharedState<S, Name>> | Concurrent> {
  return lazy(() => {
    const permit = new Permits(`its turn to update ${effectName(effect)}`, 1);
    let state: S = initial;
    const commit = (result: { readonly value: unknown; readonly state: S }): unknown => {
      if (typeof result !== "object" || result === null || !("state" in result))
        throw badArgument("The result of an update", "{ value, state }", result);
      state = result.state;
      return result.value;
    };
    return handle(effect, reportingItself(body), (value) => pure({ value, state }), {
      get: () =>
        operation(() => {
          noteRead(permit.id);
          return pure(state);
        }),
      update: (h, f) => {
        requireFunction(f, "The argument of update");
        // `f` is called at the site too, so that what it throws can be caught there.
        const updated = h.locally(
          lazy(() => {
            const result = f(state);
            requireEff(result, "The result of the function of update");
            return result.map(commit);
          }),
        );
        return operation((fiber) => permit.holding(fiber, () => updated));
      },
    });
  });
}
