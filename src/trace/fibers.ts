/* Tells from the scheduler's steps what the fibers do. */
import { DeadlockError } from "../concurrent/errors.js";
import { nameOf } from "../concurrent/fibers.js";
import type { Fiber } from "../concurrent/scheduler/fiber.js";
import type { Scheduler } from "../concurrent/scheduler/scheduler.js";
import { ITS_TURN } from "../concurrent/scheduler/waiting.js";
import { controlBodyStep } from "../machine/kernel/primitives.js";
import type { Segment } from "../machine/kernel/segments.js";
import { argumentsSent } from "../machine/steps.js";
import { unwindStep } from "../machine/kernel/unwinding.js";
import type { TraceAction } from "./events.js";
import type { Namer } from "./namer.js";
import type { Moment } from "./recorder.js";
import { fiberOf, standingOf } from "./standing.js";
import { sliceGivenBy, type Call } from "./stepper.js";

/** A run of fibers enters the machine many times, so this is kept by its scheduler. */
const runs = new WeakMap<Scheduler, { readonly start: number; running: Fiber | null }>();

function runOf(scheduler: Scheduler): { readonly start: number; running: Fiber | null } {
  const run = runs.get(scheduler) ?? { start: scheduler.world.now(), running: null };
  runs.set(scheduler, run);
  return run;
}

const deadlocked = new WeakSet<Scheduler>();

/** Whole milliseconds since the run was first seen. */
export function timeOn(scheduler: Scheduler): number {
  return Math.round(scheduler.world.now() - runOf(scheduler).start);
}

export class FiberObserver {
  hasSeenOne = false;
  /** The last step of the program's, since a fiber that parks is off the stack when it says what for. */
  private last: Segment | null = null;

  constructor(
    private readonly namer: Namer,
    private readonly emit: (action: TraceAction, moment: Moment) => void,
  ) {}

  starting(call: Call): void {
    const { top, step, a: operation } = call;
    const { fiber, isScheduling } = standingOf(top);
    this.hasSeenOne ||= fiber !== null;
    if (fiber !== null) this.noticeDeadlock(fiber.scheduler, top);
    // A parent whose scope has nothing to run is parked on its own prompt, with none of its code running.
    if (fiber === null || isScheduling || step === controlBodyStep) return;
    const run = runOf(fiber.scheduler);
    if (run.running !== fiber.identity) {
      run.running = fiber.identity;
      this.emit({ kind: "switch", time: timeOn(fiber.scheduler) }, { top });
    }
    const args = argumentsSent(call);
    if (args === null || !operation.effect.isInternal || operation.name !== "fork") return;
    const [, name] = args;
    const label = typeof name === "string" ? name : fiber.scheduler.fibersMade + 1;
    this.emit({ kind: "call", name: "fork", args: [nameOf({ label })] }, { top });
  }

  /** The runner finds a deadlock outside the machine, and enters it again to cancel the fibers. */
  private noticeDeadlock(scheduler: Scheduler, top: Segment): void {
    const reason = scheduler.stop?.reason;
    if (!(reason instanceof DeadlockError) || deadlocked.has(scheduler)) return;
    deadlocked.add(scheduler);
    const [, ...waits] = reason.message.split("\n  ");
    this.emit({ kind: "deadlock", waits }, { top, fiber: null, isLibrarys: false });
  }

  suspended(call: Call, next: Call): void {
    const { top, step } = call;
    const fiber = fiberOf(top);
    if (step === unwindStep && next.top === top.parent && fiber?.identity === fiber && fiber !== null)
      this.emit({ kind: "end" }, { top, isLibrarys: fiber.scope === null && fiber.scheduler.stop === null });
    if (next.step === controlBodyStep) this.last = top;
    if (step !== controlBodyStep || this.last === null) return;
    const parked = fiberOf(sliceGivenBy(call).prompt);
    // One that is ready and in no queue has only stepped aside for the event loop.
    const waitsFor =
      parked?.state === "waiting"
        ? parked.waitsFor
        : parked?.state === "ready" && parked.isQueued
          ? ITS_TURN
          : null;
    if (parked === null || waitsFor === null) return;
    runOf(parked.scheduler).running = null;
    this.emit({ kind: "wait", waitsFor }, { top, on: this.last, fiber: parked, isLibrarys: false });
  }

  leaving(top: Segment, value: unknown): void {
    const fiber = fiberOf(top);
    if (fiber !== null && fiber.identity === fiber)
      this.emit({ kind: "end", value: this.namer.value(value) }, { top, isLibrarys: false });
  }
}
