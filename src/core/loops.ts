/* Loops with effectful callbacks. Each copies its items at the call, takes no stack, and may be resumed many times. */
import { requireEff, requireFunction, requireItems } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import { listToArray, type List } from "../support/list.js";
import { fn } from "./gen.js";
import type { Found, Gen } from "./types.js";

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

/** The items for which `test` gives true. */
export function filter<A, E>(
  items: Iterable<A>,
  test: (item: A, index: number) => Eff<boolean, E>,
): Eff<A[], E> {
  requireFunction(test, "The function of filter");
  return select(requireItems(items, "The items of filter"), test);
}

const select = /* @__PURE__ */ fn(function* filter<A, E>(
  items: A[],
  test: (item: A, index: number) => Eff<boolean, E>,
): Gen<A[], E> {
  let kept: List<A> = null;
  for (let index = 0; index < items.length; index++) {
    if (yield* requireEff(test(items[index], index), "The result of filter's function"))
      kept = { last: items[index], before: kept };
  }
  return listToArray(kept);
});

/** The first item for which `test` gives true. Later ones are not tested. */
export function find<A, E>(
  items: Iterable<A>,
  test: (item: A, index: number) => Eff<boolean, E>,
): Eff<Found<A>, E> {
  requireFunction(test, "The function of find");
  return search(requireItems(items, "The items of find"), test);
}

const search = /* @__PURE__ */ fn(function* find<A, E>(
  items: A[],
  test: (item: A, index: number) => Eff<boolean, E>,
): Gen<Found<A>, E> {
  for (let index = 0; index < items.length; index++) {
    if (yield* requireEff(test(items[index], index), "The result of find's function"))
      return { ok: true, value: items[index] };
  }
  return { ok: false };
});

/** Combines the items from the left. Branches share the total, so `f` must not mutate it. */
export function fold<A, Total, E>(
  items: Iterable<A>,
  initial: Total,
  f: (total: Total, item: A, index: number) => Eff<NoInfer<Total>, E>,
): Eff<Total, E> {
  requireFunction(f, "The function of fold");
  return combine(requireItems(items, "The items of fold"), initial, f);
}

const combine = /* @__PURE__ */ fn(function* fold<A, Total, E>(
  items: A[],
  total: Total,
  f: (total: Total, item: A, index: number) => Eff<Total, E>,
): Gen<Total, E> {
  for (let index = 0; index < items.length; index++)
    total = yield* requireEff(f(total, items[index], index), "The result of fold's function");
  return total;
});
