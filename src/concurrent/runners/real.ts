import type { Eff, IO, Result, RunIOOptions } from "../../core/index.js";
import type { NoHandler } from "../../core/types.js";
import { requireSignal, RUN_IO_OPTIONS } from "../../core/io.js";
import { begin, controllerFor } from "../../core/waits.js";
import { badArgument, requireOptions } from "../../machine/diagnostics/checks.js";
import { onAbort } from "../../support/aborts.js";
import { afterEventLoop, hasFakeTimers, SLICE_MS } from "../../support/event-loop.js";
import type { Fiber } from "../scheduler/fiber.js";
import { Scheduler, type HostContext, type World } from "../scheduler/scheduler.js";
import { withFiber } from "../scheduler/switching.js";
import { wait } from "../scheduler/waiting.js";
import type { Runnable } from "../types.js";
import { PromiseContext } from "./contexts.js";
import { Program, type Start } from "./program.js";
import { RealClock } from "./real-clock.js";

/** Runs a concurrent program on the real clock, with `IO`. The signal cancels every fiber. */
export function runConcurrent<A, E extends unknown = never>(
  body: Eff<A, Runnable<IO> | NoHandler<E, Runnable<IO>>>,
  options: RunIOOptions = {},
): Promise<A> {
  return new Promise((resolve, reject) => {
    const signal = requireSignal(requireOptions(options, "runConcurrent", RUN_IO_OPTIONS).signal);
    if ("aborted" in options) throw badArgument("The options of runConcurrent", "{ signal }", options);
    signal?.throwIfAborted();
    const run = new RealRun(body, options, waitForPromise, (outcome) => {
      withdraw();
      if (outcome.ok) resolve(outcome.value);
      else reject(outcome.error);
    });
    const withdraw = onAbort(signal, () => run.cancel(signal?.reason));
    run.start();
  });
}

/** A program in the real world. It runs in slices, between which the event loop turns. */
export class RealRun<A> implements World {
  private readonly clock = new RealClock();
  // In Node the global is a getter.
  private readonly performance = performance;
  private readonly scheduler: Scheduler = new Scheduler(this);
  private readonly program: Program<A>;
  private sliceEndsAt = 0;
  /** False while the fibers sleep and no turn is on its way. */
  private isAwake = true;

  constructor(
    body: Eff<A, unknown>,
    options: RunIOOptions,
    promise: (start: Start) => Eff<unknown, unknown>,
    private readonly finish: (outcome: Result<A, unknown>) => void,
  ) {
    this.scheduler.context = this.currentContext();
    if (hasFakeTimers())
      this.scheduler.timers.keeper = (dueAt, ms, fire) => this.setOwnTimer(dueAt, ms, fire);
    this.program = new Program(this.scheduler, body, options, promise);
  }

  start(): void {
    this.startSlice();
    this.turn(this.scheduler.context);
  }

  cancel(reason: unknown): void {
    this.program.cancel(reason);
  }

  now(): number {
    return this.clock.now();
  }

  wallTime(): number {
    return Date.now();
  }

  tick({ timers }: Scheduler): boolean {
    const reading = this.performance.now();
    timers.fireUntil(this.clock.at(reading));
    return reading < this.sliceEndsAt;
  }

  isLate(): boolean {
    return this.performance.now() >= this.sliceEndsAt;
  }

  woken(fiber: Fiber): void {
    if (!this.isAwake) this.turnSoon(fiber.context);
  }

  currentContext(): HostContext {
    return new PromiseContext();
  }

  private startSlice(): void {
    this.sliceEndsAt = this.performance.now() + SLICE_MS;
  }

  /** Promises that are already settled could keep the event loop from ever turning, so they share a slice too. */
  private turnSoon(context: HostContext | null): void {
    this.isAwake = true;
    if (!this.isLate()) return context?.enter(() => this.turn(context));
    afterEventLoop(() =>
      context?.enter(() => {
        this.startSlice();
        this.turn(context);
      }),
    );
  }

  /** It has to be called in `context`. */
  private turn(context: HostContext | null): void {
    const { scheduler, program, clock } = this;
    scheduler.context = context;
    let outcome = program.turn();
    const { nextDueAt } = scheduler.timers;
    const isStuck =
      scheduler.isIdle && nextDueAt === undefined && scheduler.timers.kept + scheduler.outsideWaits === 0;
    if (outcome === null && isStuck) outcome = program.deadlock();
    if (outcome !== null || nextDueAt === undefined) clock.clearAlarm();
    if (outcome !== null) return this.finish(outcome);
    if (isStuck || !scheduler.isIdle) return this.turnSoon(scheduler.first?.context ?? context);
    this.isAwake = false;
    if (nextDueAt !== undefined) clock.setAlarm(nextDueAt, () => this.ring(context));
  }

  private setOwnTimer(dueAt: number, ms: number | undefined, fire: () => void): (() => void) | null {
    const { context } = this.scheduler;
    return this.clock.setOwnTimer(dueAt, ms, (wasEarly) => {
      this.startSlice();
      // Fake timers that move `performance` too are run on at once, so that one call can pass several sleeps in a row.
      if (wasEarly || this.isAwake) {
        fire();
        if (!this.isAwake) this.turnSoon(context);
        return;
      }
      this.isAwake = true;
      fire();
      this.turn(context);
    });
  }

  /** A timer rings in the context in which it was set. */
  private ring(context: HostContext | null): void {
    if (this.isAwake) return;
    this.isAwake = true;
    this.startSlice();
    this.turn(context);
  }
}

export function waitForPromise(start: Start): Eff<unknown, unknown> {
  return withFiber((fiber) =>
    wait<unknown>(fiber, "a promise", ({ scheduler }) => {
      const controller = controllerFor(start);
      let isPending = true;
      const end = (): boolean => {
        const wasPending = isPending;
        if (wasPending) scheduler.outsideWaits--;
        isPending = false;
        return wasPending;
      };
      scheduler.outsideWaits++;
      Promise.resolve(begin(start, controller)).then(
        (value) => end() && fiber.wake({ ok: true, value }),
        (error) => end() && fiber.wake({ ok: false, error }),
      );
      return () => end() && controller?.abort(scheduler.stop?.reason);
    }),
  );
}
