import {
  ArgumentError,
  UnhandledOperationError,
  type Eff,
  type IO,
  type Result,
  type RunOptions,
} from "../../core/index.js";
import { observedBy, type Recording } from "./recording.js";
import { Program } from "./program.js";
import { Scheduler, type World } from "../scheduler/scheduler.js";
import { badArgument, requireOptions, RUN_OPTIONS } from "../../machine/diagnostics/checks.js";
import type { NoHandler } from "../../core/types.js";
import type { Runnable } from "../types.js";

/** Busy fibers would hold the clock still for ever, so after this much work it goes on to the next timer. */
const MAX_WORK_PER_INSTANT = 2_000_000;

/** With a `recording`, the run is observed. */
export function runSimulated<A>(
  body: Eff<A, unknown>,
  options: RunOptions,
  choose: World["choose"],
  recording?: Recording,
): Result<A, unknown> {
  let time = 0;
  const scheduler = new Scheduler({
    now: () => time,
    wallTime: () => time,
    choose,
    tick({ timers }) {
      timers.fireUntil(time);
      while (scheduler.readyCount === 0 || ++scheduler.work > MAX_WORK_PER_INSTANT) {
        scheduler.work = 0;
        recording?.allHaveWaited();
        const { nextDueAt = Infinity } = timers;
        if (nextDueAt === Infinity) break;
        timers.fireUntil((time = nextDueAt));
      }
      return true;
    },
  });
  return observedBy(recording, () => {
    const program = new Program(scheduler, body, options, refusePromise);
    for (;;) {
      const outcome = program.turn() ?? program.deadlock();
      if (outcome !== null) return outcome;
    }
  });
}

function refusePromise(): never {
  throw new UnhandledOperationError(
    "Unhandled operation IO.promise: a simulation cannot wait for a promise. Use runConcurrent.",
  );
}

/** At each point where several fibers were ready, which one ran: 0 for the first in the queue. */
export type Schedule = readonly number[];

export interface SimulateOptions extends RunOptions {
  /** Shuffles the order of the fibers, in the same way for the same seed. */
  readonly seed?: number;
  /** Runs one interleaving that `explore` found. */
  readonly schedule?: Schedule;
}

/** Runs a concurrent program at once, on a virtual clock. Without a seed or a schedule, fibers run first in, first out. */
export function simulate<A, E extends unknown = never>(
  body: Eff<A, Runnable<IO> | NoHandler<E, Runnable<IO>>>,
  options: SimulateOptions = {},
): A {
  const { seed, schedule } = requireOptions(options, "simulate", [...RUN_OPTIONS, "seed", "schedule"]);
  if (seed !== undefined && !Number.isSafeInteger(seed)) throw badArgument("seed", "a whole number", seed);
  if (schedule !== undefined && (!Array.isArray(schedule) || seed !== undefined)) {
    throw badArgument("schedule", "an array from explore, with no seed beside it", schedule);
  }
  const follower = schedule && new Follower(schedule);
  const outcome = runSimulated(
    body,
    options,
    follower?.choose ?? (seed === undefined ? undefined : shuffler(seed)),
  );
  follower?.checkFit();
  if (outcome.ok) return outcome.value;
  throw outcome.error;
}

function shuffler(seed: number): (count: number) => number {
  let state = (seed % 2 ** 32) ^ Math.imul(Math.floor(seed / 2 ** 32), 0x3c6ef372);
  return (count) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % count;
  };
}

/** Follows a schedule, and after its end takes the first fiber. It notes how many there were to choose from. */
export class Follower {
  readonly counts: number[] = [];

  constructor(private readonly schedule: Schedule) {}

  readonly choose = (count: number): number => {
    const choice = this.schedule[this.counts.push(count) - 1];
    return fits(choice, count) ? choice : 0;
  };

  checkFit(): void {
    if (this.schedule.every((choice, index) => fits(choice, this.counts[index]))) return;
    throw new ArgumentError(
      "The schedule does not fit the program. A program has to do the same each time that it is run.",
    );
  }
}

function fits(choice: number, count: number): boolean {
  return Number.isInteger(choice) && choice >= 0 && choice < count;
}
