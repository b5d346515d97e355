import {
  effect,
  ensure,
  handle,
  interpret,
  lazy,
  pure,
  type Continuation,
  type Eff,
  type Effect,
  type Without,
} from "../core/index.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import { copyChoices, NonDet } from "./nondet-effect.js";
import { evalState, state } from "./state.js";
import { Delimiter, Offer, Search } from "./support/pruning.js";
import { withRow } from "./support/retyped.js";

/** Prolog's cut, for a depth-first search. */
export interface Cut extends Effect<"Cut", "fail" | "support"> {
  /** Commits to this branch: the choices made so far inside `runCut` try nothing else. */
  cut(): Eff<void, Cut>;
  /** Cuts, and then ends this branch. */
  fail(): Eff<never, Cut | NonDet>;
  /**
   * For a NonDet handler, once in each run. With it, a handler outside that resumes many times does not see the cuts of
   * one of its branches in another, and the search can let go of the choices that are pruned.
   */
  support(): CutSupport;
}

/** What a NonDet handler does for `Cut`. */
export interface CutSupport {
  /** Runs `search` above a record of its cuts. Put it around the handler, or around all the branches of a choice. */
  keep<A, E>(search: Eff<A, E>): Eff<A, E>;
  /**
   * Run it under `keep` before the branches of each choice, with the very array that `choose` was given. It gives a test of
   * whether a cut has since pruned that choice, or `null` if it knows of no `runCut` or `once` that made the choice.
   */
  note(items: readonly unknown[]): Eff<Eff<boolean> | null>;
  /** False until some `runCut` or `once` makes a choice. While it is false, a choice needs neither `keep` nor `note`. */
  isNeeded(): boolean;
}

export const Cut: Cut = /* @__PURE__ */ effect<Cut>("Cut", ["cut"], (self) => ({
  fail: () => self.cut().flatMap(() => NonDet.empty()),
  support: () => new Search(),
}));

/** `null` until the branch has made a choice, before which a cut has nothing to prune. */
const Current = /* @__PURE__ */ (() => state("CutCount").of<Delimiter | null>())();

function cutHere(): Eff<void> {
  return withRow(Current.get().flatMap((delimiter) => delimiter?.cut() ?? pure()));
}

/**
 * Each choice in `body` is made outside, so that the handlers around it go on backtracking as they do for any other. Its
 * later branches end at once if there has been a cut since: see Note [Whose cut it is].
 */
function cuttable<A>(body: Eff<A, unknown>): Eff<A, NonDet> {
  const choosing = handle(NonDet, withRow<A>(body), {
    empty: () => NonDet.empty(),
    choose: (h, offered) => {
      const items = copyChoices(offered);
      if (items.length === 0) return NonDet.empty();
      return h.control((k) =>
        Current.get().flatMap((known) => {
          const delimiter = known ?? new Delimiter();
          return Current.put(delimiter).flatMap(() => branch(k, items, new Offer(delimiter, items, offered)));
        }),
      );
    },
  });
  return withRow(evalState(Current, null, choosing));
}

function branch<A>(
  k: Continuation<unknown, A, unknown, NonDet>,
  items: unknown[],
  offer: Offer,
): Eff<A, unknown> {
  let isUntouched = true;
  // The handler outside cannot see the finalizers in `k`, so they are ours to run if no branch enters it.
  const discardIfUntouched = lazy(() => {
    Offer.withdraw(items);
    if (!isUntouched) return pure();
    isUntouched = false;
    return k.discard();
  });
  const next = NonDet.choose(items).flatMap((item) =>
    offer.answered().map((isPruned): Eff<A, unknown> => {
      if (isPruned) return NonDet.empty();
      isUntouched = false;
      return k(item);
    }),
  );
  return ensure(next, discardIfUntouched).flatMap((rest) => rest);
}

/** Delimits `Cut`: a cut in `body` drops the untried alternatives of the choices made so far in `body`, and no others. */
export function runCut<A, E>(body: Eff<A, E>): Eff<A, Without<E, Cut> | NonDet> {
  return cuttable(interpret(Cut, requireEff(body, "The body of runCut"), { cut: cutHere }));
}

/** At most one result of `body`, the first. A `Cut` in it still goes to the `runCut` outside. */
export function once<A, E>(body: Eff<A, E>): Eff<A, E | NonDet> {
  requireEff(body, "The body of once");
  return cuttable(body.flatMap((value) => cutHere().map(() => value)));
}
