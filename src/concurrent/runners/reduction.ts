/*
 * Note [Reduction]
 *
 * Two turns that touch nothing in common give the same result in either order, so only one order need be run. This is
 * dynamic partial-order reduction, with the source sets and sleep sets of Abdulla, Aronis, Jonsson and Sagonas
 * ("Optimal dynamic partial order reduction", 2014).
 *
 * After each run it looks for races: two turns that conflict, with nothing else to order them. For each it notes, at the
 * choice that led to the first, a fiber that leads to the other order. A fiber that has been tried at a choice sleeps in
 * the later branches from there, until some turn conflicts with what it did.
 */
import type { Eff, RunOptions } from "../../core/index.js";
import type { Scheduler } from "../scheduler/scheduler.js";
import type { Interleaving, Search } from "./explore.js";
import { Recording, type Turn } from "./recording.js";
import { Follower, runSimulated } from "./simulate.js";

type Accesses = Turn["accesses"];

/** A point at which several fibers were ready. */
interface Choice {
  /** The index of the turn that it leads to. */
  readonly turn: number;
  readonly ready: readonly number[];
  /** Things with this number or a higher one did not exist yet. */
  readonly firstNewId: number;
  /** What each sleeping fiber would do. */
  readonly asleep: Map<number, Accesses>;
  readonly toTry: Set<number>;
  chosen: number;
}

export class ReducedSearch<A> implements Search<A> {
  isOver = false;
  hasSkipped = false;
  private readonly path: Choice[] = [];

  constructor(
    private readonly body: Eff<A, unknown>,
    private readonly options: RunOptions,
    private readonly maxChoices: number,
  ) {}

  runNext(): Interleaving<A> {
    const { path } = this;
    const recording = new Recording();
    const follower = new Follower(scheduleOf(path));
    let isVarying = true;
    const choose = (count: number, scheduler: Scheduler): number => {
      const followed = follower.choose(count);
      if (follower.counts.length <= path.length || !isVarying) return followed;
      this.hasSkipped ||= path.length >= this.maxChoices;
      const choice = path.length < this.maxChoices ? newChoice(path.at(-1), recording, scheduler) : undefined;
      isVarying = choice !== undefined;
      if (choice) path.push(choice);
      return choice ? choice.ready.indexOf(choice.chosen) : 0;
    };
    const outcome = runSimulated(this.body, this.options, choose, recording);
    follower.checkFit();
    const schedule = scheduleOf(path);
    noteRaces(recording.turns, new Map(path.map((choice) => [choice.turn, choice])));
    this.backtrack(recording.turns);
    return { ...outcome, schedule };
  }

  private backtrack(turns: Turn[]): void {
    for (let choice = this.path.at(-1); choice !== undefined; this.path.pop(), choice = this.path.at(-1)) {
      const { asleep, firstNewId } = choice;
      // What the turn has made is its own, and has another number in another run.
      asleep.set(choice.chosen, new Map([...turns[choice.turn].accesses].filter(([id]) => id < firstNewId)));
      const next = [...choice.toTry].find((fiber) => !asleep.has(fiber));
      if (next === undefined) continue;
      choice.chosen = next;
      return;
    }
    this.isOver = true;
  }
}

function scheduleOf(path: Choice[]): number[] {
  return path.map(({ ready, chosen }) => ready.indexOf(chosen));
}

/** `undefined` if all the ready fibers sleep: every way on from here has been seen. */
function newChoice(
  previous: Choice | undefined,
  { turns, nextId }: Recording,
  scheduler: Scheduler,
): Choice | undefined {
  const since = turns.slice(previous?.turn);
  const stillAsleep = [...(previous?.asleep ?? [])].filter(([, would]) =>
    since.every(({ accesses, followsAll }) => !followsAll && !conflict(accesses, would)),
  );
  const asleep = new Map(stillAsleep);
  const ready = scheduler.readyFibers().map(({ id }) => id);
  const chosen = ready.find((fiber) => !asleep.has(fiber));
  return chosen === undefined
    ? undefined
    : { turn: turns.length, ready, firstNewId: nextId, asleep, toTry: new Set([chosen]), chosen };
}

function conflict(some: Accesses, others: Accesses): boolean {
  for (const [id, isWrite] of some) if (others.has(id) && (isWrite || others.get(id))) return true;
  return false;
}

function noteRaces(turns: Turn[], choices: Map<number, Choice>): void {
  const bits = new Map([...choices.keys()].map((turn, index) => [turn, 1n << BigInt(index)]));
  /** For each turn, the chosen turns that have to come before it, itself included. */
  const pasts: bigint[] = [];
  /** For each turn, the last that it directly depends on. */
  const latest: number[] = [];
  const history = new AccessHistory();

  turns.forEach(({ causes, followsAll, accesses }, later) => {
    if (followsAll) history.forget();
    const rivals = history.add(later, accesses);
    const before = [...new Set([...causes, ...rivals])];
    pasts.push(before.reduce((past, turn) => past | pasts[turn], bits.get(later) ?? 0n));
    latest.push(before.reduce((last, turn) => Math.max(last, turn), -1));
    // A turn that cancels a ready fiber may unwind it there and then, so that its own turn never comes.
    const own = choices.get(later);
    for (const fiber of own?.ready ?? []) if (accesses.get(fiber)) own?.toTry.add(fiber);

    for (const earlier of rivals) {
      const [choice, bit] = [choices.get(earlier), bits.get(earlier) ?? 0n];
      const others = before.filter((turn) => turn !== earlier);
      if (!choice || causes.includes(earlier) || others.some((turn) => pasts[turn] & bit)) continue;
      // The other order can start with any turn up to the later one that needs nothing from the earlier one on.
      const starts = others.every((turn) => turn < earlier) ? [turns[later].fiber] : [];
      for (let turn = earlier + 1; turn < later; turn++)
        if (latest[turn] < earlier) starts.push(turns[turn].fiber);
      if (starts.some((fiber) => choice.toTry.has(fiber) && fiber !== choice.chosen)) continue;
      const start = starts.find((fiber) => choice.ready.includes(fiber));
      for (const fiber of start === undefined ? choice.ready : [start]) choice.toTry.add(fiber);
    }
  });
}

/** For each shared thing, its last write and the reads since. */
class AccessHistory {
  private readonly things = new Map<number, { write: number[]; reads: number[] }>();

  /** Gives the earlier turns that `turn` directly conflicts with. */
  add(turn: number, accesses: Accesses): Set<number> {
    const rivals = new Set<number>();
    for (const [id, isWrite] of accesses) {
      const thing = this.things.get(id) ?? { write: [], reads: [] };
      for (const rival of isWrite && thing.reads.length > 0 ? thing.reads : thing.write) rivals.add(rival);
      if (!isWrite) thing.reads.push(turn);
      this.things.set(id, isWrite ? { write: [turn], reads: [] } : thing);
    }
    return rivals;
  }

  forget(): void {
    this.things.clear();
  }
}
