import { fn, type Eff, type Gen } from "../core/index.js";
import { listToArray, type List } from "../support/list.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import { NonDet } from "./nondet-effect.js";

/** Runs `item` any number of times, most first. It has to fail in the end, as a parser does when input runs out. */
export function many<A, E>(item: Eff<A, E>): Eff<A[], E | NonDet> {
  requireEff(item, "The item of many");
  return repeat(item, null);
}

/** `many`, but at least once. */
export function some<A, E>(item: Eff<A, E>): Eff<A[], E | NonDet> {
  requireEff(item, "The item of some");
  return item.flatMap((last) => repeat(item, { last, before: null }));
}

const repeat = /* @__PURE__ */ fn(function* many<A, E>(
  item: Eff<A, E>,
  items: List<A>,
): Gen<A[], E | NonDet> {
  while (yield* NonDet.choose([true, false])) items = { last: yield* item, before: items };
  return listToArray(items);
});
