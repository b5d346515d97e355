/*
 * Note [Letting go of a pruned choice]
 *
 * A depth-first handler keeps each open choice in a frame, under the branch that is running. A cut cannot take that frame
 * out from under its own branch. But at the next choice the branch is in `k`, and the frame is on top. So a choice of
 * `runCut` or `once` does not start its search, but answers with it. A frame that has been pruned passes that answer down,
 * and the first that has not runs the search. That is why a loop of `once` takes no space.
 */
import { fn, pure, type Controls, type Eff, type Gen } from "../../core/index.js";
import type { CutSupport } from "../cut.js";
import { withRow } from "./retyped.js";

class Handover<R> {
  constructor(readonly search: Eff<Answer<R>>) {}
}

type Answer<R> = R | Handover<R>;

/** The prompt keeps whether the record of cuts is under it. The first choice of a branch that needs one puts it there. */
export const NOT_KEPT = undefined as true | undefined;

/**
 * The `choose` clause of a depth-first handler, once there may be cuts. `join` combines the answers that have results.
 * Without it, the first of them is the answer.
 */
export function choosePrunably<S, A, R, E, AtSite>(
  h: Controls<S, unknown, A, R, E, typeof NOT_KEPT, AtSite>,
  cuts: CutSupport,
  offered: readonly unknown[],
  hasResults: (answer: R) => boolean,
  join?: (left: R, right: R) => R,
): Eff<unknown> {
  const items = offered.slice();
  const searching = (k: (item: unknown) => Eff<R, unknown>, isKept: true | undefined): Eff<R> => {
    const answer = cuts.note(offered).flatMap((isPruned): Eff<Answer<R>> => {
      const search = withRow<Answer<R>>(tryUntilPruned(k, items, isPruned, hasResults, join));
      return isPruned === null ? search : pure(new Handover(search));
    });
    // Between here and `keep` there are only the frames of this file, which know a handover from an `R`.
    return isKept ? (answer as Eff<R>) : cuts.keep(answer.flatMap(settle));
  };
  return h.get().flatMap((isKept) => h.set(true).flatMap(() => h.control((k) => searching(k, isKept))));
}

function settle<R>(answer: Answer<R>): Eff<R> {
  return answer instanceof Handover ? answer.search.flatMap(settle) : pure(answer);
}

const tryUntilPruned = /* @__PURE__ */ fn(function* search<R>(
  k: (item: unknown) => Eff<Answer<R>, unknown>,
  items: readonly unknown[],
  isPruned: Eff<boolean> | null,
  hasResults: (answer: R) => boolean,
  join: ((left: R, right: R) => R) | undefined,
): Gen<Answer<R>, unknown> {
  let found: R | undefined;
  for (let index = 0; found === undefined || (join !== undefined && index < items.length); index++) {
    if (found === undefined && index === items.length - 1) return yield* k(items[index]);
    let answer = yield* k(items[index]);
    while (answer instanceof Handover) {
      if (found === undefined && isPruned !== null && (yield* isPruned)) return answer;
      answer = yield* answer.search;
    }
    if (hasResults(answer)) found = found !== undefined && join !== undefined ? join(found, answer) : answer;
  }
  return found;
});
