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
import { copyChoices, NonDet } from "./nondet.js";
import { evalState, state } from "./state.js";
import { CutCount } from "./support/pruning.js";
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

/** `null` until the branch has made a choice, before which a cut has nothing to prune. */
const Count = /* @__PURE__ */ (() => state("CutCount").of<CutCount | null>())();

function countCut(): Eff<void> {
  return withRow(Count.get().flatMap((count) => count?.addOne() ?? pure()));
}

/**
 * Each choice in `body` is made outside, so that the handlers around it go on backtracking as they do for any other. Its
 * later branches end at once if there has been a cut since: see Note [Whose cut it is].
 */
function cuttable<A>(body: Eff<A, unknown>): Eff<A, NonDet> {
  const choosing = handle(NonDet, withRow<A>(body), {
    empty: () => NonDet.empty(),
    choose: (h, offered, inner?: unknown) => {
      const items = copyChoices(offered);
      if (items.length === 0) return NonDet.empty();
      const innerCount = inner instanceof CutCount ? inner : undefined;
      return h.control((k) =>
        Count.get().flatMap((known) => {
          const count = known ?? new CutCount(innerCount);
          const unattached = known === null ? count : innerCount;
          const choose: (items: unknown[], count?: CutCount) => Eff<unknown, NonDet> = NonDet.choose;
          const chosen = unattached ? choose(items, unattached) : choose(items);
          return Count.put(count).flatMap(() => branch(k, chosen, count));
        }),
      );
    },
  });
  return withRow(evalState(Count, null, choosing));
}

function branch<A>(
  k: Continuation<unknown, A, unknown, NonDet>,
  chosen: Eff<unknown, NonDet>,
  count: CutCount,
): Eff<A, unknown> {
  let isUntouched = true;
  // The handler outside cannot see the finalizers in `k`, so they are ours to run if no branch enters it.
  const discardIfUntouched = lazy(() => {
    if (!isUntouched) return pure();
    isUntouched = false;
    return k.discard();
  });
  const next = count.get().flatMap((before) =>
    chosen.flatMap((item) =>
      count.get().map((now): Eff<A, unknown> => {
        if (now !== before) return NonDet.empty();
        isUntouched = false;
        return k(item);
      }),
    ),
  );
  return ensure(next, discardIfUntouched).flatMap((rest) => rest);
}

/** Delimits `Cut`: a cut in `body` drops the untried alternatives of the choices made so far in `body`, and no others. */
export function runCut<A, E>(body: Eff<A, E>): Eff<A, Without<E, Cut> | NonDet> {
  return cuttable(interpret(Cut, requireEff(body, "The body of runCut"), { cut: countCut }));
}

/** At most one result of `body`, the first. A `Cut` in it still goes to the `runCut` outside. */
export function once<A, E>(body: Eff<A, E>): Eff<A, E | NonDet> {
  requireEff(body, "The body of once");
  return cuttable(body.flatMap((value) => countCut().map(() => value)));
}
