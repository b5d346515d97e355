/* Making a schedule that `explore` found easy to read. */
import type { Eff, IO, Result, RunOptions } from "../../core/index.js";
import type { NoHandler } from "../../core/types.js";
import {
  check,
  requireCount,
  requireFunction,
  requireOptions,
  noteUnknownOptions,
  RUN_OPTIONS,
} from "../../machine/diagnostics/checks.js";
import { describe } from "../../machine/diagnostics/errors.js";
import { nameOf } from "../fibers.js";
import type { Scheduler } from "../scheduler/scheduler.js";
import type { Runnable } from "../types.js";
import { Recording, type Action } from "./recording.js";
import { Follower, runSimulated, type Schedule } from "./simulate.js";

export interface ShrinkOptions<A> extends RunOptions {
  /** Whether an outcome still shows the fault. By default it has to be an error of the same name, or an equal value. */
  readonly isWrong?: (outcome: Result<A, unknown>) => boolean;
  /** How many schedules to try. The default is 10,000. */
  readonly maxRuns?: number;
}

export interface Shrunk {
  readonly schedule: Schedule;
  /** How often the next fiber to be picked is not the last one. */
  readonly switches: number;
  /** Whether every schedule with fewer switches was tried. */
  readonly isFewest: boolean;
}

/** Picks among the numbers of the ready fibers. `picks` are those picked so far. */
type Chooser = (ready: number[], picks: number[]) => number;

interface Trial<A> {
  readonly outcome: Result<A, unknown>;
  readonly schedule: number[];
  readonly picks: number[];
  readonly switches: number;
}

/** Finds a schedule that goes wrong as `schedule` does, with as few switches between fibers as it can. */
export function shrinkSchedule<A, E extends unknown = never>(
  body: Eff<A, Runnable<IO> | NoHandler<E, Runnable<IO>>>,
  schedule: Schedule,
  options: ShrinkOptions<A> = {},
): Shrunk {
  const { maxRuns = 10_000 } = requireOptions(options, "shrinkSchedule", [
    ...RUN_OPTIONS,
    "isWrong",
    "maxRuns",
  ]);
  requireCount(maxRuns, 1, "maxRuns");
  let runs = 0;
  const attempt = (chooser: Chooser): Trial<A> => (runs++, runTrial(body, options, chooser));
  const follower = followerOf(schedule);
  let best = attempt((ready) => follower.choose(ready.length));
  follower.checkFit();
  const { isWrong = isLike(best.outcome) } = options;
  check(
    requireFunction(isWrong, "The option isWrong")(best.outcome),
    "The schedule of shrinkSchedule",
    "one that goes wrong",
    schedule,
  );
  const improves = (trial: Trial<A>): boolean => {
    const isBetter = trial.switches < best.switches && isWrong(trial.outcome);
    if (isBetter) best = trial;
    return isBetter;
  };

  // First the quick way, which may get stuck above the fewest.
  for (let hasImproved = true; hasImproved;) {
    hasImproved = false;
    for (const picks of mergers(best.picks))
      if (runs < maxRuns / 2 && (hasImproved = improves(attempt(preferring(picks))))) break;
  }
  // Then every schedule, but for those that begin with too many switches. Each run stays with a fiber while it can.
  const pending: { readonly prefix: number[]; readonly switches: number }[] = [{ prefix: [], switches: 0 }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { prefix } = next;
    if (next.switches >= best.switches) continue;
    if (runs >= maxRuns) return { schedule: best.schedule, switches: best.switches, isFewest: false };
    const made: number[] = [];
    const staying: Chooser = (ready, picks) => {
      const choice = prefix[made.length] ?? Math.max(ready.indexOf(picks[picks.length - 1]), 0);
      const switches =
        switchesIn(picks) + (picks.length > 0 && ready.includes(picks[picks.length - 1]) ? 1 : 0);
      if (made.length >= prefix.length && switches < best.switches)
        for (const other of ready.keys())
          if (other !== choice) pending.push({ prefix: [...made, other], switches });
      made.push(choice);
      return choice;
    };
    improves(attempt(staying));
  }
  return { schedule: best.schedule, switches: best.switches, isFewest: true };
}

function followerOf(schedule: Schedule): Follower {
  check(Array.isArray(schedule), "A schedule", "an array from explore", schedule);
  return new Follower(schedule);
}

function runTrial<A>(body: Eff<A, unknown>, options: RunOptions, chooser: Chooser): Trial<A> {
  const recording = new Recording();
  const schedule: number[] = [];
  const { picks } = recording;
  const choose = (_count: number, scheduler: Scheduler): number => {
    const choice = chooser(
      scheduler.readyFibers().map(({ id }) => id),
      picks,
    );
    schedule.push(choice);
    return choice;
  };
  const outcome = runSimulated(body, options, choose, recording);
  return { outcome, schedule, picks, switches: switchesIn(picks) };
}

function switchesIn(picks: number[]): number {
  return picks.filter((fiber, index) => index > 0 && fiber !== picks[index - 1]).length;
}

function isLike<A>(original: Result<A, unknown>): (outcome: Result<A, unknown>) => boolean {
  const gist = (outcome: Result<A, unknown>): string =>
    outcome.ok
      ? `gives ${JSON.stringify(outcome.value, readable(new Set()))}`
      : outcome.error instanceof Error
        ? outcome.error.name
        : describe(outcome.error);
  return (outcome) => gist(outcome) === gist(original);
}

/** A replacer for what JSON would leave out, or refuse. */
function readable(seen: Set<unknown>): (key: string, value: unknown) => unknown {
  return (_key, value) => {
    if (typeof value !== "object" || value === null)
      return typeof value === "string" ? `"${value}` : String(value);
    if (seen.has(value)) return "seen";
    seen.add(value);
    return value instanceof Map || value instanceof Set
      ? [...value]
      : value instanceof Error
        ? String(value)
        : value;
  };
}

/** The orders in which one stretch of a fiber's turns has been moved, to join its next or its last. */
function* mergers(picks: number[]): Generator<number[]> {
  const stretches: number[][] = [];
  picks.forEach((fiber, index) =>
    fiber === picks[index - 1] ? stretches.at(-1)?.push(fiber) : stretches.push([fiber]),
  );
  for (const [first, stretch] of stretches.entries()) {
    const second = stretches.findIndex(([fiber], index) => index > first && fiber === stretch[0]);
    if (second < 0) continue;
    const [before, between, after] = [
      stretches.slice(0, first),
      stretches.slice(first + 1, second),
      stretches.slice(second + 1),
    ];
    yield [...before, stretch, stretches[second], ...between, ...after].flat();
    yield [...before, ...between, stretch, stretches[second], ...after].flat();
  }
}

/** Follows `wanted` as far as the fibers are ready in that order. */
function preferring(wanted: number[]): Chooser {
  let seen = 0;
  return (ready, picks) => {
    for (const fiber of picks.slice(seen))
      if (wanted.includes(fiber)) wanted.splice(wanted.indexOf(fiber), 1);
    seen = picks.length;
    return Math.max(ready.indexOf(wanted.find((fiber) => ready.includes(fiber)) ?? picks[seen - 1]), 0);
  };
}

/** Who did what under `schedule`, a line for each wait, and for each send to a handler that several fibers use. */
export function describeSchedule<E extends unknown = never>(
  body: Eff<unknown, Runnable<IO> | NoHandler<E, Runnable<IO>>>,
  schedule: Schedule,
  options: RunOptions = {},
): string {
  noteUnknownOptions(options, RUN_OPTIONS);
  const [follower, recording] = [followerOf(schedule), new Recording()];
  const outcome = runSimulated(body, options, follower.choose, recording);
  follower.checkFit();
  const users = new Map<object | undefined, Set<object>>();
  for (const { handler, fiber } of recording.actions)
    users.set(handler, (users.get(handler) ?? new Set()).add(fiber.identity));
  const shown = recording.actions.filter(
    ({ handler }) => handler === undefined || (users.get(handler)?.size ?? 0) > 1,
  );
  const ending = outcome.ok
    ? `gives ${brief(outcome.value)}`
    : `fails with ${outcome.error instanceof Error ? outcome.error : brief(outcome.error)}`;
  return [...shown.map(describeAction), `The run ${ending}`].join("\n");
}

function describeAction({ fiber, what, args }: Action): string {
  const given = args?.slice(0, args.map((arg) => arg !== undefined).lastIndexOf(true) + 1);
  return `${nameOf(fiber)}: ${what}${given ? `(${given.map(brief).join(", ")})` : ""}`;
}

function brief(value: unknown): string {
  return Object(value) === value ? "…" : describe(value);
}
