import { ensure, fn, handle, lazy, pure, run } from "../core/index.js";
import type { Continuation, Eff, Gen, RunOptions, Without } from "../core/index.js";
import { listToArray, type List } from "../support/list.js";
import {
  check,
  hasFields,
  requireEff,
  noteUnknownOptions,
  RUN_OPTIONS,
} from "../machine/diagnostics/checks.js";
import { Cut, type CutSupport } from "./cut.js";
import { copyChoices, NonDet } from "./nondet-effect.js";
import { runAll } from "./resources.js";
import { withRow } from "./support/retyped.js";
import { evalState, runStateInCell, state, type State } from "./state.js";

/** How far a branch has got: to its end, or to a choice whose items from `index` on are untried. */
type Node<A> = { readonly value: A } | Choice<A> | null;

interface Choice<A> {
  readonly k: Continuation<unknown, Node<A>, never, NonDet>;
  readonly items: readonly unknown[];
  readonly index: number;
  readonly isPruned: Eff<boolean> | null;
}

/** The open choices, as a queue that never changes in place. They are taken from the end of `front`. */
interface Frontier<A> {
  readonly front: List<Choice<A>>;
  readonly back: List<Choice<A>>;
}

const EMPTY = { front: null, back: null };
const OpenChoices = /* @__PURE__ */ state("search");

type Searching<A> = State<Frontier<A>, "search">;

function start<A>(body: Eff<A, unknown>, cuts: CutSupport): Eff<Node<A>> {
  return handle(NonDet, withRow<A>(body), (value) => pure<Node<A>>({ value }), {
    empty: (h) => h.abort(null),
    choose: (h, offered) => {
      const items = copyChoices(offered);
      if (items.length === 0) return h.abort(null);
      if (!cuts.isNeeded()) return h.control((k) => pure({ k, items, index: 0, isPruned: null }));
      return h.control((k) => cuts.note(offered).map((isPruned) => ({ k, items, index: 0, isPruned })));
    },
  });
}

/** Runs `branch`, and then the open choices, until one gives a result. */
const nextResult = /* @__PURE__ */ fn(function* search<A>(
  branch: Eff<Node<A>>,
  isFair: boolean,
): Gen<{ readonly value: A } | null, Searching<A>> {
  const Open = OpenChoices.of<Frontier<A>>();
  let node = yield* branch;
  while (node === null || !("value" in node)) {
    let open = yield* Open.get();
    // A fair search soon comes to a pruned choice. A depth-first one would bury it under the new choice.
    if (!isFair && node?.isPruned) open = yield* withoutPruned(open);
    const { choice, rest } = takeChoice(withChoice(open, node, isFair));
    yield* Open.put(rest);
    if (choice === null) return null;
    node = yield* choice.k(choice.items[choice.index]);
  }
  return node;
});

const withoutPruned = /* @__PURE__ */ fn(function* search<A>({ front, back }: Frontier<A>): Gen<Frontier<A>> {
  while (front?.last.isPruned && (yield* front.last.isPruned)) front = front.before;
  return { front, back };
});

function withChoice<A>({ front, back }: Frontier<A>, choice: Choice<A> | null, isFair: boolean): Frontier<A> {
  if (choice === null) return { front, back };
  return isFair
    ? { front, back: { last: choice, before: back } }
    : { front: { last: choice, before: front }, back };
}

/** The choice whose next item is due, and the frontier without that item. */
function takeChoice<A>({ front, back }: Frontier<A>): { choice: Choice<A> | null; rest: Frontier<A> } {
  if (front === null) for (; back !== null; back = back.before) front = { last: back.last, before: front };
  if (front === null) return { choice: null, rest: EMPTY };
  const { last: choice, before } = front;
  const { k, items, index, isPruned } = choice;
  const untried =
    index + 1 === items.length ? before : { last: { k, items, index: index + 1, isPruned }, before };
  return { choice, rest: { front: untried, back } };
}

const firstResults = /* @__PURE__ */ fn(function* runNonDetFair<A>(
  first: Eff<Node<A>>,
  limit: number,
): Gen<A[], Searching<A>> {
  let results: List<A> = null;
  for (let count = 0; count < limit; count++) {
    const found = yield* nextResult<A>(count === 0 ? first : pure(null), true);
    if (found === null) break;
    results = { last: found.value, before: results };
  }
  return listToArray(results);
});

/** A choice that has never been resumed is a branch that is dropped. */
function discardUntried<A>({ front, back }: Frontier<A>): Eff<unknown> {
  const untried = [...listToArray(front), ...listToArray(back)].filter(({ index }) => index === 0);
  return runAll(untried.map(({ k }) => k.discard()));
}

export interface FairOptions {
  /** Stops after this many results, as an infinite search must. */
  readonly limit?: number;
}

/** Handles NonDet breadth first, so that an endless branch hides no result: those with the fewest choices come first. */
export function runNonDetFair<A, E>(
  body: Eff<A, E>,
  options: FairOptions = {},
): Eff<A[], Without<E, NonDet>> {
  requireEff(body, "The body of runNonDetFair");
  check(hasFields(options), "The options of runNonDetFair", "an object, such as { limit: 10 }", options);
  noteUnknownOptions(options, ["limit"]);
  const { limit = Infinity } = options;
  const isCount = limit === Infinity || (Number.isInteger(limit) && limit >= 0);
  check(isCount, "The limit of runNonDetFair", "a whole number, 0 or more", limit);
  const Open = OpenChoices.of<Frontier<A>>();
  return lazy(() => {
    const cuts = Cut.support();
    const search = ensure(firstResults(start(body, cuts), limit), Open.get().flatMap(discardUntried));
    return withRow(cuts.keep(evalState(Open, EMPTY, search)));
  });
}

export interface SearchOptions extends RunOptions {
  /** Breadth first, as `runNonDetFair`. The default is depth first. */
  readonly fair?: boolean;
}

/** A lazy iterator over the results of a search, which may have no end. */
export function searchResults<A>(
  body: Eff<A, NonDet>,
  options: SearchOptions = {},
): Generator<A, void, unknown> {
  requireEff(body, "The body of searchResults");
  check(hasFields(options), "The options of searchResults", "an object, such as { fair: true }", options);
  noteUnknownOptions(options, [...RUN_OPTIONS, "fair"]);
  const { fair = false, replay, maxDepth } = options;
  check(typeof fair === "boolean", "The fair of searchResults", "true or false", fair);
  return results(body, fair, { replay, maxDepth });
}

function* results<A>(
  body: Eff<A, NonDet>,
  isFair: boolean,
  options: RunOptions,
): Generator<A, void, unknown> {
  const cell: { value: Frontier<A> } = { value: EMPTY };
  const Open = OpenChoices.of<Frontier<A>>();
  try {
    // No handler is outside this search, so there is no need to `keep` its cuts.
    for (let branch = start(body, Cut.support()); ; branch = pure(null)) {
      const found = run(
        withRow<{ readonly value: A } | null>(runStateInCell(Open, cell, nextResult(branch, isFair))),
        options,
      );
      if (found === null) return;
      yield found.value;
    }
  } finally {
    run(discardUntried(cell.value), options);
  }
}
