import {
  effect,
  ensure,
  handle,
  interpret,
  lazy,
  pure,
  type Eff,
  type Effect,
  type Without,
} from "../core/index.js";
import { requireEff } from "../machine/checks.js";
import { copyChoices, NonDet } from "./nondet.js";
import { withRow } from "./support/retyped.js";

/** Prolog's cut, for a depth-first search. */
export interface Cut extends Effect<"Cut", "fail"> {
  /** Commits to this branch: the choices made so far inside `runCut` try nothing else. */
  cut(): Eff<void, Cut>;
  /** Cuts, and then ends this branch. */
  fail(): Eff<never, Cut | NonDet>;
}

export const Cut: Cut = /* @__PURE__ */ effect<Cut>("Cut", ["cut"], (self) => ({
  fail: () => self.cut().flatMap(() => NonDet.empty()),
}));

/**
 * Runs what `makeBody` makes of `cut`, which drops the untried alternatives of every choice made so far. Each
 * choice is made outside, so that the handlers around it go on backtracking as they do for any other.
 */
function cuttable<A>(makeBody: (cut: Eff<void>) => Eff<A, unknown>): Eff<A, NonDet> {
  return lazy(() => {
    // All branches share the count: it is how a cut in one reaches the others.
    let cuts = 0;
    const cut = lazy(() => pure(void cuts++));
    return handle(NonDet, withRow<A>(makeBody(cut)), {
      empty: () => NonDet.empty(),
      choose: (h, offered) => {
        const items = copyChoices(offered);
        if (items.length === 0) return NonDet.empty();
        const cutsBefore = cuts;
        return h.control((k) => {
          let isUntouched = true;
          // The handler outside cannot see the finalizers in `k`, so they are ours to run if no branch enters it.
          const discardIfUntouched = lazy(() => {
            if (!isUntouched) return pure(undefined);
            isUntouched = false;
            return k.discard();
          });
          const branch = NonDet.choose(items).map((item): Eff<A, NonDet> => {
            if (cuts !== cutsBefore) return NonDet.empty();
            isUntouched = false;
            return withRow(k(item));
          });
          return ensure(branch, discardIfUntouched).flatMap((rest) => rest);
        });
      },
    });
  });
}

/**
 * Delimits `Cut`: a cut in `body` drops the untried alternatives of the choices in `body`, and no others. A cut
 * is never undone, not even when a handler of another effect resumes the search from a point before it.
 */
export function runCut<A, E>(body: Eff<A, E>): Eff<A, Without<E, Cut> | NonDet> {
  requireEff(body, "The body of runCut");
  return cuttable((cut) => interpret(Cut, body, { cut: () => cut }));
}

/** At most one result of `body`, the first. A `Cut` in it still goes to the `runCut` outside. */
export function once<A, E>(body: Eff<A, E>): Eff<A, E | NonDet> {
  requireEff(body, "The body of once");
  return cuttable((cut) => body.flatMap((value) => cut.map(() => value)));
}
