import { lazy, pure, type Eff } from "../core/index.js";
import { CancelledError } from "./errors.js";
import { Latch } from "./shared/gate.js";
import { inScope, resultOfBody, spawnMain } from "./scheduler/scope.js";
import {
  badArgument,
  requireDelay,
  requireEff,
  requireFunction,
  requireOptions,
} from "../machine/diagnostics/checks.js";
import { withFiber } from "./scheduler/switching.js";
import { sleep } from "./time.js";
import type { Concurrent } from "./types.js";

/** Runs `task` beside `body`, and cancels it when `body` ends. If `task` fails, so does `body`. */
export function background<A, E, F>(task: Eff<unknown, F>, body: Eff<A, E>): Eff<A, E | F | Concurrent> {
  requireEff(task, "The task of background");
  requireEff(body, "The body of background");
  return inScope((scope) => {
    scope.spawn(task);
    const main = spawnMain(scope, body, () => scope.close());
    return () => resultOfBody<A>(main);
  });
}

/** `background`, with `body` waiting until the task has run `ready`. */
export function backgroundWhenReady<A, E, F>(
  task: (ready: Eff<void>) => Eff<unknown, F>,
  body: Eff<A, E>,
): Eff<A, E | F | Concurrent> {
  requireFunction(task, "The task of backgroundWhenReady");
  requireEff(body, "The body of backgroundWhenReady");
  return lazy(() => {
    const gate = new Latch("a background task to be ready");
    const checked = lazy(() => task(gate.open())).map(() => {
      if (!gate.isOpen)
        throw new CancelledError("The background task ended before it was ready. It has to run ready.");
    });
    return background(
      checked,
      gate.wait().flatMap(() => body),
    );
  });
}

/** `background`, with the task waiting until `body` has run `start`. */
export function backgroundOnDemand<A, E, F>(
  task: Eff<unknown, F>,
  body: (start: Eff<void>) => Eff<A, E>,
): Eff<A, E | F | Concurrent> {
  requireEff(task, "The task of backgroundOnDemand");
  requireFunction(body, "The body of backgroundOnDemand");
  return lazy(() => {
    const gate = new Latch("the start of a background task");
    return background(
      gate.wait().flatMap(() => task),
      lazy(() => body(gate.open())),
    );
  });
}

/** When a region is to restart. */
export interface RestartCheck<E = never> {
  /** Milliseconds between checks. */
  readonly every: number;
  /** Runs at each start of the region, and gives the check itself, which says whether to restart. */
  readonly begin: Eff<Eff<boolean, E>, E>;
}

/** Runs `body`, but cancels it and starts it again whenever the check says so. */
export function restartWhen<A, E, F>(check: RestartCheck<F>, body: Eff<A, E>): Eff<A, E | F | Concurrent> {
  if (!(requireDelay(check?.every, "The every of a check") > 0))
    throw badArgument("The every of a check", "more than 0", check.every);
  requireEff(check.begin, "The begin of a check");
  requireEff(body, "The body of restartWhen");
  const round: Eff<A, E | F | Concurrent> = check.begin.flatMap((shouldRestart) =>
    inScope<A, E | F | Concurrent>((scope) => {
      const watching: Eff<void, F | Concurrent> = sleep(check.every)
        .flatMap(() => shouldRestart)
        .flatMap((isDue) => (isDue ? pure(main.cancel()) : watching));
      scope.spawn(watching);
      const main = spawnMain(scope, body, () => scope.close());
      return () => (main.ending === null && main.isCancelled ? round : resultOfBody<A>(main));
    }),
  );
  return round;
}

export interface ClockJumpOptions<E> {
  readonly every: number;
  /** By how many milliseconds the time between two checks may differ from `every`. */
  readonly tolerance: number;
  /** The clock to watch. The default is the time of day. */
  readonly clock?: Eff<number, E>;
}

/** A check that fires when the clock has jumped, as it does when it is set, or when a laptop wakes. */
export function clockJump<E = never>(options: ClockJumpOptions<E>): RestartCheck<E | Concurrent> {
  const {
    every,
    tolerance,
    clock = withFiber(({ scheduler }) => pure(scheduler.world.wallTime())),
  } = requireOptions(options, "clockJump", ["every", "tolerance", "clock"]);
  if (requireDelay(tolerance, "The tolerance of clockJump") < 0)
    throw badArgument("The tolerance of clockJump", "0 or more", tolerance);
  requireEff(clock, "The clock of clockJump");
  const begin = clock.map((last): Eff<boolean, E | Concurrent> =>
    clock.map((time) => {
      const error = time - last - every;
      last = time;
      return Math.abs(error) > tolerance;
    }),
  );
  return { every, begin };
}
