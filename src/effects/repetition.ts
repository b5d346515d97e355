import { lazy, pure, type Eff } from "../core/index.js";
import { listToArray, type List } from "../core/list.js";
import { checkEff } from "./arguments.js";
import { NonDet } from "./nondet.js";

/** Runs `item` any number of times, most first. It has to fail in the end, as a parser does when input runs out. */
export function many<A, E>(item: Eff<A, E>): Eff<A[], E | NonDet> {
  checkEff(item, "The item of many");
  return repeat(item, null);
}

/** `many`, but at least once. */
export function some<A, E>(item: Eff<A, E>): Eff<A[], E | NonDet> {
  checkEff(item, "The item of some");
  return item.flatMap((last) => repeat(item, { last, before: null }));
}

function repeat<A, E>(item: Eff<A, E>, before: List<A>): Eff<A[], E | NonDet> {
  const again = item.flatMap((last) => repeat(item, { last, before }));
  const stop = lazy(() => pure(listToArray(before)));
  return NonDet.choose([again, stop]).flatMap((branch) => branch);
}
