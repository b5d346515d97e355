import { effect, handle, interpret, type Eff, type Effect, type Without } from "../core/index.js";
import type { List } from "../core/list.js";
import { copyChoices, NonDet } from "./nondet.js";
import { withRow } from "./retyped.js";
import { evalState, state } from "./state.js";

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

/** The choices on the way to this branch. The list is the branch's own, but all branches see a flag change. */
const Choices = /* @__PURE__ */ state("runCut").of<List<{ isCut: boolean }>>();

const cutChoices = /* @__PURE__ */ Choices.get().flatMap((choices) => {
  for (let choice = choices; choice !== null; choice = choice.before) choice.last.isCut = true;
  return Choices.put(null);
});

/** Makes each choice outside, so that the handlers around it go on backtracking as they do for any other. */
function cuttable<A, E>(body: Eff<A, E>): Eff<A, NonDet> {
  const choosing = handle(NonDet, body, {
    empty: () => NonDet.empty(),
    choose: (h, offered) => {
      const items = copyChoices(offered);
      if (items.length === 0) return NonDet.empty();
      const choice = { isCut: false };
      return h.control((k) =>
        Choices.modify((before) => ({ last: choice, before }))
          .flatMap(() => NonDet.choose(items))
          .flatMap((item) => withRow<A>(choice.isCut ? NonDet.empty() : k(item))),
      );
    },
  });
  return withRow(evalState(Choices, null, choosing));
}

/** Delimits `Cut`: a cut in `body` drops the untried alternatives of the choices in `body`, and no others. */
export function runCut<A, E>(body: Eff<A, E>): Eff<A, Without<E, Cut> | NonDet> {
  return cuttable(interpret(Cut, body, { cut: () => cutChoices }));
}

/** At most one result of `body`, the first. A `Cut` in it still goes to the `runCut` outside. */
export function once<A, E>(body: Eff<A, E>): Eff<A, E | NonDet> {
  return cuttable(body.flatMap((value) => cutChoices.map(() => value)));
}
