import type { Eff, IO, Result, RunOptions } from "../../core/index.js";
import type { NoHandler } from "../../core/types.js";
import {
  check,
  requireCount,
  requireEff,
  requireOptions,
  RUN_OPTIONS,
} from "../../machine/diagnostics/checks.js";
import { ExplorationLimitError } from "../errors.js";
import type { Runnable } from "../types.js";
import { ReducedSearch } from "./reduction.js";
import { Follower, runSimulated, type Schedule } from "./simulate.js";

export interface ExploreOptions extends RunOptions {
  /** How many interleavings to run. The default is 100,000. */
  readonly maxRuns?: number;
  /** How many choices of one run to vary; after those, fibers run in order. The default is 1,000. */
  readonly maxChoices?: number;
  /** Leaves out orders that cannot differ in their outcome. You promise that fibers share only through handlers. */
  readonly reduce?: boolean;
}

/** One interleaving: how it ended, and the schedule with which `simulate` runs it again. */
export type Interleaving<A> = Result<A, unknown> & { readonly schedule: Schedule };

export interface Exploration<A> extends IterableIterator<Interleaving<A>> {
  /** Whether a bound has left out some interleaving. It is final once the iteration has ended. */
  readonly cutShort: boolean;
}

/**
 * Simulates every interleaving, lazily. A bound that you state sets `cutShort` when it is reached. A default
 * bound throws an `ExplorationLimitError` at the end instead, so that a partial search never passes for a whole one.
 */
export function explore<A, E extends unknown = never>(
  body: Eff<A, Runnable<IO> | NoHandler<E, Runnable<IO>>>,
  options: ExploreOptions = {},
): Exploration<A> {
  const {
    maxRuns = 100_000,
    maxChoices = 1_000,
    reduce = false,
  } = requireOptions(options, "explore", [...RUN_OPTIONS, "maxRuns", "maxChoices", "reduce"]);
  check(typeof reduce === "boolean", "The option reduce", "a boolean", reduce);
  requireEff(body, "The body of explore");
  requireCount(maxRuns, 1, "maxRuns");
  requireCount(maxChoices, 0, "maxChoices");

  function* interleavings(): Generator<Interleaving<A>, void> {
    const search: Search<A> = new (reduce ? ReducedSearch : FullSearch)(body, options, maxChoices);
    for (let runs = 1; !search.isOver && runs <= maxRuns; runs++) {
      const interleaving = search.runNext();
      exploration.cutShort ||= search.hasSkipped || (!search.isOver && runs >= maxRuns);
      yield interleaving;
    }
    if (exploration.cutShort && options.maxRuns === undefined && options.maxChoices === undefined) {
      throw new ExplorationLimitError(
        `The bounds of ${maxRuns} runs and ${maxChoices} choices cut the exploration short. State maxRuns or maxChoices.`,
      );
    }
  }
  const exploration = Object.assign(interleavings(), { cutShort: false });
  return exploration;
}

export interface Search<A> {
  readonly isOver: boolean;
  /** Whether a choice has been left unvaried, for coming too late in its run. */
  readonly hasSkipped: boolean;
  runNext(): Interleaving<A>;
}

/** Depth first, through every choice. */
class FullSearch<A> implements Search<A> {
  isOver = false;
  hasSkipped = false;
  private prefix: Schedule = [];

  constructor(
    private readonly body: Eff<A, unknown>,
    private readonly options: RunOptions,
    private readonly maxChoices: number,
  ) {}

  runNext(): Interleaving<A> {
    const follower = new Follower(this.prefix);
    const outcome = runSimulated(this.body, this.options, follower.choose);
    follower.checkFit();
    const counts = follower.counts.slice(0, this.maxChoices);
    const schedule = counts.map((_, index) => this.prefix[index] ?? 0);
    const lastOpen = schedule.map((choice, index) => choice + 1 < counts[index]).lastIndexOf(true);
    this.prefix = [...schedule.slice(0, lastOpen), schedule[lastOpen] + 1];
    this.isOver = lastOpen < 0;
    this.hasSkipped ||= follower.counts.length > this.maxChoices;
    return { ...outcome, schedule };
  }
}
