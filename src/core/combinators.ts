import { Computation, execute, requireEff, returnStep } from "../machine/computation.js";
import type { Eff } from "../machine/eff.js";
import { badArgument, requireFunction } from "../machine/errors.js";
import type { Segment } from "../machine/segments.js";
import { listToArray, type List } from "./list.js";

/** A computation that does nothing and gives `value`. */
export function pure<A>(value: A): Eff<A> {
  return new Computation(returnStep, value);
}

/** Calls `make` each time the computation runs, and runs what it gives. */
export function lazy<A, E>(make: () => Eff<A, E>): Eff<A, E> {
  return new Computation(lazyStep, requireFunction(make, "lazy"));
}

function lazyStep(top: Segment, room: number, make: () => unknown): unknown {
  return execute(top, room, requireEff(make(), "The result of lazy's function"));
}

/** Runs `f` on each item in turn and collects the results. Each branch gets an array of its own. */
export function forEach<A, B, E>(items: Iterable<A>, f: (item: A, index: number) => Eff<B, E>): Eff<B[], E> {
  requireFunction(f, "forEach");
  if (typeof items?.[Symbol.iterator] !== "function") {
    throw badArgument("The items of forEach", "iterable", items);
  }
  const all = [...items];
  const from = (index: number, results: List<B>): Eff<B[], E> =>
    index === all.length
      ? pure(listToArray(results))
      : requireEff(f(all[index], index), "The result of forEach's function").flatMap((last) =>
          from(index + 1, { last, before: results }),
        );
  return lazy(() => from(0, null));
}
