/* Records the steps of a program, as far as the page can hold them. */
import { nameOf } from "../../concurrent/fibers.js";
import type { Fiber } from "../../concurrent/scheduler/fiber.js";
import { framesOf } from "../../machine/walks.js";
import type { Segment } from "../../machine/kernel/segments.js";
import { timeOn } from "../../trace/fibers.js";
import type { TraceEvent } from "../../trace/index.js";
import { numberer } from "../../trace/namer.js";
import { Recorder, type Moment } from "../../trace/recorder.js";
import { standingOf } from "../../trace/standing.js";
import { stepEveryRun } from "../../trace/trace.js";
import { MAX_ROWS, MAX_STEPS, type Range, type Turn } from "../messages.js";
import { Inspector } from "./inspector.js";
import type { Outbox } from "./outbox.js";
import { rangeOfMaking } from "./problems.js";
import type { Program } from "./program.js";

const MOST_READY = 24;
/** On a slow device, a long program leaves the rest of its time for getting to its answer. */
const [SOME_STEPS, MAX_RECORDING_MS] = [10_000, 12_000];
const NO_STACK = { segments: [], isTruncated: false };

export class Tape {
  readonly inspector: Inspector;
  readonly recorder: Recorder;
  /** Where each error was when it was first seen. */
  readonly faults = new Map<unknown, Range | undefined>();
  private readonly fiberNumber = numberer(new WeakMap<Fiber, number>());
  private stopStepping: (() => void) | null = null;
  private readonly startedAt = performance.now();
  private lastWhere: string | undefined;
  private rows = 0;

  constructor(
    private readonly program: Program,
    private readonly outbox: Outbox,
  ) {
    this.inspector = new Inspector(program);
    this.recorder = new Recorder((event, moment) => this.record(event, moment), this.inspector);
  }

  start(): void {
    if (!this.recorder.isFull) this.stopStepping ??= stepEveryRun(this.recorder);
  }

  /** Gives whether it was running. */
  pause(): boolean {
    const wasRunning = this.stopStepping !== null;
    this.stopStepping?.();
    this.stopStepping = null;
    return wasRunning;
  }

  unrecorded<A>(action: () => A): A {
    const wasRunning = this.pause();
    try {
      return action();
    } finally {
      if (wasRunning) this.start();
    }
  }

  finish(): void {
    this.pause();
    this.recorder.finish();
  }

  private record(event: TraceEvent, moment: Moment | null): void {
    if (this.recorder.isFull) return;
    // The page needs a folded step only for the tree.
    if (event.isFolded)
      this.outbox.step({
        event: { ...event, stack: NO_STACK, targets: [], ...("captured" in event && { captured: NO_STACK }) },
      });
    else this.recordShown(event, moment);
    if (this.mayRecordAfter(event)) return;
    this.recorder.isFull = true;
    this.pause();
    this.outbox.line(
      "note",
      `The first ${this.outbox.shownSteps} steps are kept. From here the program runs on unrecorded.`,
    );
  }

  private mayRecordAfter({ step }: TraceEvent): boolean {
    const isSlow =
      step > SOME_STEPS && step % 1000 === 0 && performance.now() - this.startedAt > MAX_RECORDING_MS;
    return !isSlow && this.outbox.shownSteps < MAX_STEPS && this.rows < MAX_ROWS && step < 3 * MAX_STEPS;
  }

  private recordShown(event: TraceEvent, moment: Moment | null): void {
    for (const { frames } of event.stack.segments) this.rows += 1 + frames.length;
    const fiber = moment && (moment.fiber ?? standingOf(moment.top).fiber);
    const objects = this.inspector.objects.changes();
    this.outbox.step({
      event,
      range: moment ? this.rangeOf(event, moment) : undefined,
      ...(objects.length > 0 && { objects }),
      ...(fiber && { turn: this.turnOf(fiber) }),
    });
  }

  private rangeOf(event: TraceEvent, moment: Moment): Range | undefined {
    const { program, faults } = this;
    // If the library has switched or resumed, the last place of the program's is of no use, and the hole is marked.
    if (event.kind === "switch" || (event.kind === "resume" && this.recorder.where === this.lastWhere))
      this.recorder.where = this.holeOf(moment.top) ?? this.recorder.where;
    this.lastWhere = this.recorder.where;
    const range = program.siteAt(this.recorder.where)?.range;
    if (!("thrown" in moment)) return range;
    // The engine knows the place if the program's own code has made the error.
    const fault = rangeOfMaking(moment.thrown, program) ?? range;
    faults.set(moment.thrown, fault);
    return fault;
  }

  private holeOf({ frames }: Segment): string | undefined {
    for (const frame of framesOf(frames)) {
      const where = this.inspector.siteOf(frame);
      if (where !== undefined) return where;
    }
    return undefined;
  }

  private turnOf({ identity, scheduler }: Fiber): Turn {
    const ready = scheduler.readyFibers().filter(({ state }) => state !== "done" && state !== "waiting");
    return {
      fiber: this.fiberNumber(identity),
      time: timeOn(scheduler),
      ready: ready.slice(0, MOST_READY).map((fiber) => [this.fiberNumber(fiber.identity), nameOf(fiber)]),
      readyCount: ready.length,
    };
  }
}
