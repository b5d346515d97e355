import { lazy, pure, type Eff, type Result } from "../core/index.js";
import { inScope, resultOfBody, spawnMain } from "./scheduler/scope.js";
import { badArgument, requireDelay, requireEff, noteUnknownOptions } from "../machine/diagnostics/checks.js";
import { called, withFiber } from "./scheduler/switching.js";
import type { Concurrent } from "./types.js";
import { wait } from "./scheduler/waiting.js";

/** Milliseconds on a clock that never goes back: since 1970 under `runConcurrent`, and from 0 in a simulation. */
export function now(): Eff<number, Concurrent> {
  return withFiber(({ scheduler }) => pure(scheduler.world.now()));
}

/** Waits for `ms` milliseconds. Less than 0 counts as 0, and `Infinity` waits until it is cancelled. */
export function sleep(ms: number): Eff<void, Concurrent> {
  requireDelay(ms, "The delay of sleep");
  return called(
    "sleep",
    withFiber((fiber) =>
      wait(fiber, "the end of a sleep", ({ scheduler }) => {
        if (ms <= 0) scheduler.noteYield();
        const timer = scheduler.setTimer(ms, () => fiber.nudge());
        return () => scheduler.timers.remove(timer);
      }),
    ),
    ms,
  );
}

/** Cancels `body` after `ms` milliseconds. If it gives a result all the same, that result is not thrown away. */
export function timeout<A, E>(ms: number, body: Eff<A, E>): Eff<Result<A, "timeout">, E | Concurrent> {
  requireDelay(ms, "The delay of timeout");
  requireEff(body, "The body of timeout");
  return called(
    "timeout",
    inScope<Result<A, "timeout">, never>((scope) => {
      const { scheduler } = scope;
      const timer = scheduler.setTimer(ms, () => main.cancel());
      const main = spawnMain(scope, body, () => scheduler.timers.remove(timer));
      return () =>
        main.ending === null && main.isCancelled
          ? pure({ ok: false, error: "timeout" })
          : resultOfBody<A>(main).map((value) => ({ ok: true, value }));
    }),
    ms,
  );
}

export interface RetryOptions {
  /** Milliseconds from the end of one attempt to the start of the next. */
  readonly every: number;
  /** Milliseconds from the start until it gives up, in the middle of an attempt if need be. */
  readonly within: number;
}

/** Runs `attempt` until it is `ok`. At the deadline it gives the last failure, or `"timeout"` if there was none. */
export function retry<A, X, E>(
  options: RetryOptions,
  attempt: Eff<Result<A, X>, E>,
): Eff<Result<A, X | "timeout">, E | Concurrent> {
  noteUnknownOptions(options, ["every", "within"]);
  const pause = sleep(requireDelay(options?.every, "The every of retry"));
  const within = requireDelay(options.within, "The within of retry");
  if (options.every <= 0) throw badArgument("The every of retry", "more than 0", options.every);
  requireEff(attempt, "The attempt of retry");
  return lazy(() => {
    let lastFailure: Result<A, X> | undefined;
    const loop: Eff<Result<A, X>, E | Concurrent> = attempt.flatMap((result) => {
      if (typeof result?.ok !== "boolean") throw badArgument("The result of an attempt", "{ ok, … }", result);
      if (result.ok) return pure(result);
      lastFailure = result;
      return pause.flatMap(() => loop);
    });
    return timeout(within, loop).map((outcome) => (outcome.ok ? outcome.value : (lastFailure ?? outcome)));
  });
}
