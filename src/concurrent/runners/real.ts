import type { Eff, IO, Result, RunIOOptions } from "../../core/index.js";
import { requireSignal, settle } from "../../core/io.js";
import { Program } from "./program.js";
import { Scheduler, type World } from "../scheduler/scheduler.js";
import { badArgument, requireOptions } from "../../machine/checks.js";
import { withFiber } from "../scheduler/switching.js";
import type { Runnable } from "../types.js";
import { wait } from "../scheduler/waiting.js";

/** How long fibers may keep the event loop waiting, and how many switches pass between looks at the clock. */
const SLICE_MS = 8;
const SWITCHES_PER_LOOK = 32;

/** `setTimeout` takes a longer delay for 1 ms. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** Runs a concurrent program on the real clock, with `IO`. The signal cancels every fiber. */
export function runConcurrent<A>(body: Eff<A, Runnable<IO>>, options: RunIOOptions = {}): Promise<A> {
  return new Promise((resolve, reject) => {
    const signal = requireSignal(requireOptions(options, "runConcurrent").signal);
    if ("aborted" in options) throw badArgument("The options of runConcurrent", "{ signal }", options);
    signal?.throwIfAborted();
    const origin = performance.timeOrigin;
    let sliceEndsAt = performance.now() + SLICE_MS;
    let switches = 0;
    /** False while the fibers sleep and no turn is on its way. */
    let isAwake = true;
    let alarm: ReturnType<typeof setTimeout> | undefined;

    const world: World = {
      now: () => origin + performance.now(),
      wallTime: () => Date.now(),
      tick({ timers }) {
        if (switches++ % SWITCHES_PER_LOOK !== 0) return true;
        const time = performance.now();
        timers.fireUntil(origin + time);
        return time < sliceEndsAt;
      },
      woken() {
        if (isAwake) return;
        isAwake = true;
        // Promises that are already settled could otherwise keep the event loop from ever turning.
        if (performance.now() < sliceEndsAt) queueMicrotask(turn);
        else afterEventLoop(startSlice);
      },
    };
    const scheduler = new Scheduler(world);
    const program = new Program(scheduler, body, options, waitForPromise);
    const onAbort = (): void => program.cancel(signal?.reason);

    function startSlice(): void {
      isAwake = true;
      sliceEndsAt = performance.now() + SLICE_MS;
      turn();
    }

    function turn(): void {
      clearTimeout(alarm);
      switches = 0;
      let outcome = program.turn();
      const { nextDueAt } = scheduler.timers;
      const isStuck = scheduler.readyCount === 0 && nextDueAt === undefined && scheduler.outsideWaits === 0;
      if (outcome === null && isStuck) outcome = program.deadlock();
      if (outcome !== null) return finish(outcome);
      if (isStuck || scheduler.readyCount > 0) return afterEventLoop(startSlice);
      isAwake = false;
      if (nextDueAt === undefined) return;
      const ring = (): unknown => isAwake || startSlice();
      alarm = setTimeout(ring, Math.min(Math.max(Math.ceil(nextDueAt - world.now()), 0), LONGEST_TIMEOUT));
    }

    function finish(outcome: Result<A, unknown>): void {
      signal?.removeEventListener("abort", onAbort);
      if (outcome.ok) resolve(outcome.value);
      else reject(outcome.error);
    }

    signal?.addEventListener("abort", onAbort);
    turn();
  });
}

function afterEventLoop(f: () => void): void {
  const host: { setImmediate?(f: () => void): unknown; setTimeout: unknown } = globalThis;
  if (host.setImmediate) host.setImmediate(f);
  else setTimeout(f, 0);
}

function waitForPromise(start: (signal: AbortSignal) => PromiseLike<unknown>): Eff<unknown, unknown> {
  return withFiber((fiber) =>
    wait<unknown>(fiber, "a promise", ({ scheduler }) => {
      const controller = new AbortController();
      let isPending = true;
      const end = (): boolean => {
        const wasPending = isPending;
        if (wasPending) scheduler.outsideWaits--;
        isPending = false;
        return wasPending;
      };
      scheduler.outsideWaits++;
      settle(start, controller.signal, (outcome) => end() && fiber.wake(outcome));
      return () => end() && controller.abort();
    }),
  );
}
