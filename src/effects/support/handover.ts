/*
 * Note [Letting go of a pruned choice]
 *
 * A depth-first handler keeps each open choice in a frame, under the branch that is running. A cut cannot take that frame
 * out from under its own branch. But at the next choice the branch is in `k`, and the frame is on top. So a choice of
 * `runCut` or `once` does not start its search, but answers with it. A frame that has been pruned passes that answer down,
 * and the first that has not runs the search. That is why a loop of `once` takes no space.
 */
import { fn, pure, type Eff, type Gen } from "../../core/index.js";
import type { CutSupport } from "../cut.js";
import { withRow } from "./retyped.js";

class Handover<R> {
  constructor(readonly search: Eff<Answer<R>>) {}
}

type Answer<R> = R | Handover<R>;

/** The prompt keeps whether the record of cuts is under it. The first choice of a branch that needs one puts it there. */
export const NOT_KEPT = undefined as true | undefined;

/**
 * How a depth-first handler tries the items of a choice, once there may be cuts. `join` combines the answers that have
 * results. Without it, the first of them is the answer.
 */
export function prunably<R>(
  cuts: CutSupport,
  hasResults: (answer: R) => boolean,
  join?: (left: R, right: R) => R,
): (
  k: (item: unknown) => Eff<R, unknown>,
  items: readonly unknown[],
  offered: readonly unknown[],
  isKept: typeof NOT_KEPT,
) => Eff<R> {
  return (k, items, offered, isKept) => {
    const answer = cuts.note(offered).flatMap((isPruned): Eff<Answer<R>> => {
      const search = withRow<Answer<R>>(tryUntilPruned(k, items, isPruned, hasResults, join));
      return isPruned === null ? search : pure(new Handover(search));
    });
    // Between here and `keep` there are only the frames of this file, which know a handover from an `R`.
    return isKept ? (answer as Eff<R>) : cuts.keep(answer.flatMap(settle));
  };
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
