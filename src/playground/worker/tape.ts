/* Records the steps of a program, as far as the page can hold them. */
import { nameOf } from "../../concurrent/fibers.js";
import type { Fiber } from "../../concurrent/scheduler/fiber.js";
import { framesOf, segmentsOf } from "../../machine/walks.js";
import type { Segment } from "../../machine/kernel/segments.js";
import type { Slice } from "../../machine/kernel/slices.js";
import { timeOn } from "../../trace/fibers.js";
import type { TraceEvent } from "../../trace/index.js";
import { numberer } from "../../trace/namer.js";
import { Recorder, type Moment } from "../../trace/recorder.js";
import { describeBase } from "../../trace/stacks.js";
import { standingOf } from "../../trace/standing.js";
import { stepEveryRun } from "../../trace/trace.js";
import {
  MAX_ON_SHELF,
  MAX_ROWS,
  MAX_STEPS,
  valuesIn,
  type Range,
  type Stack,
  type Step,
  type Turn,
} from "../messages.js";
import { Inspector } from "./inspector.js";
import type { Site } from "./marking.js";
import type { Outbox } from "./outbox.js";
import { rangeOfMaking } from "./problems.js";
import { OuterVariables } from "./outer-variables.js";
import type { Program } from "./program.js";

const [MOST_READY, MOST_ENDED] = [24, 3];
/** On a slow device, a long program leaves the rest of its time for getting to its answer. */
const [SOME_STEPS, MAX_RECORDING_MS] = [10_000, 12_000];
const NO_STACK = { segments: [], isTruncated: false };

export class Tape {
  readonly inspector: Inspector;
  readonly recorder: Recorder;
  readonly outer: OuterVariables;
  /** Where each error was when it was first seen. */
  readonly faults = new Map<unknown, Range | undefined>();
  private readonly fiberNumber = numberer(new WeakMap<Fiber, number>());
  private stopStepping: (() => void) | null = null;
  private readonly startedAt = performance.now();
  private lastWhere: string | undefined;
  private rows = 0;
  private readonly endings: [site: Site, variables: object][] = [];
  /** The objects of each of the latest continuations. */
  private readonly shelf: number[][] = [];

  constructor(
    private readonly program: Program,
    private readonly outbox: Outbox,
  ) {
    this.inspector = new Inspector(program);
    this.outer = new OuterVariables(this.inspector);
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

  /** A body has ended, with these variables. The next step shows them. */
  noteEnding(site: Site, variables: object): void {
    if (this.stopStepping !== null && this.endings.push([site, variables]) > MOST_ENDED) this.endings.shift();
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
    const { inspector } = this;
    const ended = this.endings.splice(0).map(([site, variables]) => inspector.endedFrame(site, variables));
    const capture = event.kind === "capture" && moment?.slice && this.shelve(event.captured, moment.slice);
    this.outer.read();
    const objects = inspector.objects.changes();
    const outer = this.outer.changedIn(event.run, event.kind === "capture");
    this.outbox.step({
      event,
      range: moment ? this.rangeOf(event, moment) : undefined,
      ...(objects.length > 0 && { objects }),
      ...(ended.length > 0 && { ended }),
      ...(outer.length > 0 && { outer }),
      ...capture,
      ...(fiber && { turn: this.turnOf(fiber, event.kind === "deadlock") }),
    });
  }

  private shelve(captured: Stack, slice: Slice): Pick<Step, "stores" | "base"> {
    const { inspector, shelf } = this;
    const marks = segmentsOf(slice);
    const base: Step["base"] =
      marks.length > captured.segments.length
        ? { ...describeBase(slice, inspector), frames: [], isCut: true }
        : undefined;
    const values = valuesIn([...captured.segments, ...(base ? [base] : [])]);
    if (shelf.push(values.filter((value) => typeof value === "number")) > MAX_ON_SHELF) shelf.shift();
    inspector.objects.kept = new Set(shelf.flat());
    return { stores: marks.flatMap((mark) => inspector.storeAt(mark) ?? []), base };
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

  /** By the time that a deadlock is seen, the fibers have been woken to be cancelled. */
  private turnOf({ identity, scheduler }: Fiber, isStuck: boolean): Turn {
    const queue = isStuck ? [] : scheduler.readyFibers();
    const ready = queue.filter(({ state }) => state !== "done" && state !== "waiting");
    return {
      fiber: this.fiberNumber(identity),
      time: timeOn(scheduler),
      ready: ready.slice(0, MOST_READY).map((fiber) => [this.fiberNumber(fiber.identity), nameOf(fiber)]),
      readyCount: ready.length,
    };
  }
}
