import { pure, type Eff, type Result } from "../core/index.js";
import { inScope, resultOfBody, spawnMain } from "./scheduler/scope.js";
import { requireDelay, requireEff } from "../machine/diagnostics/checks.js";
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
