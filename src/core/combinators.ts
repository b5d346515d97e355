import { Computation, execute, requireEff, returnStep } from "../machine/computation.js";
import type { Eff } from "../machine/eff.js";
import { requireFunction, requireItems } from "../machine/checks.js";
import type { Segment } from "../machine/segments.js";
import { listToArray, type List } from "../support/list.js";
import { fn } from "./gen.js";
import type { Gen } from "./types.js";

/** A computation that does nothing and gives `value`. */
export function pure<A>(value: A): Eff<A> {
  return new Computation(returnStep, value);
}

/** Calls `make` each time the computation runs, and runs what it gives. */
export function lazy<A, E>(make: () => Eff<A, E>): Eff<A, E> {
  return new Computation(lazyStep, requireFunction(make, "The argument of lazy"));
}

function lazyStep(top: Segment, room: number, make: () => unknown): unknown {
  return execute(top, room, requireEff(make(), "The result of lazy's function"));
}

/** Runs `f` on each item in turn and collects the results. Each branch gets an array of its own. */
export function forEach<A, B, E>(items: Iterable<A>, f: (item: A, index: number) => Eff<B, E>): Eff<B[], E> {
  requireFunction(f, "The function of forEach");
  return collect(requireItems(items, "The items of forEach"), f);
}

const collect = /* @__PURE__ */ fn(function* forEach<A, B, E>(
  items: A[],
  f: (item: A, index: number) => Eff<B, E>,
): Gen<B[], E> {
  let results: List<B> = null;
  for (let index = 0; index < items.length; index++) {
    const last = yield* requireEff(f(items[index], index), "The result of forEach's function");
    results = { last, before: results };
  }
  return listToArray(results);
});
