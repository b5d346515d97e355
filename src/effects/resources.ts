import {
  bracket,
  effect,
  ensure,
  fn,
  handleWith,
  lazy,
  pure,
  type Eff,
  type Effect,
  type Gen,
  type Without,
} from "../core/index.js";
import { requireEff, requireFunction } from "../machine/diagnostics/checks.js";
import { Tally } from "../support/tally.js";
import { withRow } from "./support/retyped.js";

/** Resources that live until the end of the enclosing `runResources`. */
export interface Resources extends Effect<"Resources", "acquire"> {
  /** Runs `finalizer` when the scope ends, with the handlers around `runResources`. */
  defer<E>(finalizer: Eff<unknown, E>): Eff<void, E | Resources>;
  /** Runs `acquire` here, where cancellation does not cut it short, and defers `release`. */
  acquire<A, E, F>(acquire: Eff<A, E>, release: (resource: A) => Eff<unknown, F>): Eff<A, E | F | Resources>;
}

export const Resources: Resources = /* @__PURE__ */ effect<Resources>("Resources", ["defer"], (self) => ({
  acquire: (acquire, release) => {
    requireEff(acquire, "The acquire of Resources.acquire");
    requireFunction(release, "The release of Resources.acquire");
    // The empty `defer` fails if there is no scope, before there is anything to leak.
    return self
      .defer(pure(undefined))
      .flatMap(() => bracket(acquire, pure, (resource) => self.defer(lazy(() => release(resource)))));
  },
}));

/**
 * Releases what `body` has acquired, last first, however `body` is left, and even if a handler inside it dropped
 * the code that did the acquiring. The scope is a `bracket`, so it ends only once.
 */
export function runResources<A, E>(body: Eff<A, E>): Eff<A, Without<E, Resources>> {
  requireEff(body, "The body of runResources");
  return bracket(
    lazy(() => pure<Eff<unknown>[]>([])),
    (deferred) => {
      const defers = new Tally();
      return handleWith(Resources, defers, body, {
        defer: (_h, finalizer) => {
          requireEff(finalizer, "The finalizer of Resources.defer");
          defers.count++;
          return pure(void deferred.push(withRow(finalizer)));
        },
      });
    },
    runAll,
  );
}

/** Empties `finalizers` from its end. One that fails does not stop the rest. */
export function runAll<E>(finalizers: Eff<unknown, E>[]): Eff<unknown, E> {
  return lazy(() =>
    finalizers.length === 0 ? pure(undefined) : ensure(runUntilFailure(finalizers), runAll(finalizers)),
  );
}

const runUntilFailure = /* @__PURE__ */ fn(function* finalizers<E>(pending: Eff<unknown, E>[]): Gen<void, E> {
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) yield* next;
});
