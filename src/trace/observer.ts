/* Tells from each step of one run what has happened, in the words of events.ts. */
import { isEffectOfPrompt } from "../control/prompts.js";
import type { Result } from "../core/index.js";
import { Waiting } from "../core/io.js";
import { invokeRestartStep, restartName } from "../core/restarts.js";
import { returnStep, throwStep } from "../machine/kernel/computation.js";
import { discardStep, abortStep, controlBodyStep } from "../machine/kernel/primitives.js";
import { resumeStep, argumentsSent } from "../machine/steps.js";
import { segmentsOf } from "../machine/walks.js";
import type { Slice } from "../machine/kernel/slices.js";
import { operationName } from "../machine/diagnostics/errors.js";
import { finalizerStep, resumeFinalized, resumeFinalizer } from "../machine/kernel/finalizers.js";
import type { Frame } from "../machine/kernel/frames.js";
import type { EffectKey, Operation } from "../machine/kernel/handlers.js";
import type { Run } from "../machine/runs.js";
import {
  CLAUSE,
  LIFT,
  LOCALLY,
  MASK,
  PROMPT,
  type Prompt,
  type Segment,
} from "../machine/kernel/segments.js";
import { calledStep } from "../machine/diagnostics/stepping.js";
import { lookup } from "../machine/kernel/targets.js";
import { unwindStep } from "../machine/kernel/unwinding.js";
import type { TraceAction, TraceEvent } from "./events.js";
import { FiberObserver } from "./fibers.js";
import type { Namer } from "./namer.js";
import type { Moment, Recorder } from "./recorder.js";
import { describeSlice, describeStack, promptsServing, stackFrom } from "./stacks.js";
import { standingOf } from "./standing.js";
import { sliceGivenBy, type Call, type Observer } from "./stepper.js";

export class RunObserver implements Observer {
  private readonly namer: Namer;
  private readonly number: number;
  private readonly fibers: FiberObserver;
  private ownPlace: string | undefined;
  /** From before the step: a capture clears the targets of what it takes, and a resumption may add to the frames. */
  private before: { targets: Iterable<Prompt>; branch: number; frames: Frame | null } = {
    targets: [],
    branch: 0,
    frames: null,
  };

  constructor(
    private readonly recorder: Recorder,
    run: Run,
  ) {
    this.namer = recorder.namer;
    this.number = this.namer.run(run);
    this.fibers = new FiberObserver(this.namer, (action, moment) => {
      // The place at which the last fiber stopped is not this one's.
      if (action.kind === "switch") recorder.where = this.ownPlace;
      this.emit(action, moment);
    });
    recorder.where = undefined;
  }

  starting(call: Call): void {
    const { recorder, namer } = this;
    const { top, step, a, b, c } = call;
    this.ownPlace = call.where ?? namer.siteOf(a);
    recorder.where = this.ownPlace ?? recorder.where;
    this.before = { targets: promptsServing(top), branch: recorder.branches.of(top), frames: top.frames };
    this.fibers.starting(call);
    if (step === calledStep)
      this.emit({ kind: "call", name: b, args: c === undefined ? [] : [namer.value(c)] }, call);
    if (step === invokeRestartStep)
      this.emit(
        { kind: "call", name: "invokeRestart", args: [restartName(a), ...b].map((arg) => namer.value(arg)) },
        call,
      );
    const args = argumentsSent(call);
    if (args === null) return;
    const prompt = lookup(top, a.effect.id);
    const served = prompt ? { prompt: namer.prompt(prompt.id) } : {};
    const action = {
      kind: "send",
      operation: operationName(a),
      args: args.map((arg) => namer.value(arg)),
      ...served,
    } as const;
    // The step that follows the send of a control operator has its name.
    this.emit(action, { top, isLibrarys: isEffectOfPrompt(a.effect) || a.effect.isInternal || undefined });
  }

  suspended(call: Call, next: Call): void {
    if (next.step === controlBodyStep) this.captured(call, next);
    else if (call.step === resumeStep || call.step === discardStep) this.resumed(call, next);
    else if (next.step === unwindStep && (call.step === abortStep || argumentsSent(call))) {
      const { a: targetId, c: result } = next;
      const { effect }: Operation = call.step === abortStep ? call.a.operation : call.a;
      this.emit(
        { kind: "abort", prompt: this.namer.prompt(targetId), value: this.namer.value(result) },
        { top: next.top, ...this.of(effect, "abort") },
      );
    } else if (call.step === invokeRestartStep) {
      const value = `the restart ${next.c.name}`;
      this.emit({ kind: "abort", prompt: this.namer.prompt(next.a), value }, { top: next.top });
    } else if (startsFinalizer(call, next)) this.emit({ kind: "finalizer" }, { top: next.top });
    else if (next.top.parent === call.top) this.marked(next.top);
    this.fibers.suspended(call, next);
  }

  finalizing({ top }: Call, where: string): void {
    this.recorder.where = where;
    this.emit({ kind: "finalizer" }, { top });
  }

  returned(call: Call, value: unknown): void {
    if (argumentsSent(call))
      this.emit(
        { kind: "return", from: "clause", value: this.namer.value(value) },
        { top: call.top, ...this.of(call.a.effect) },
      );
  }

  arrived(top: Segment, value: unknown): void {
    this.recorder.arrived(top, value);
  }

  leaving(top: Segment, value: unknown): void {
    if (top.kind !== CLAUSE && top.kind !== PROMPT) return;
    const from =
      top.kind === CLAUSE
        ? ({ from: "clause" } as const)
        : ({ from: "body", prompt: this.namer.prompt(top.id) } as const);
    this.emit(
      { kind: "return", ...from, value: this.namer.value(value) },
      { top, on: top.parent, ...this.of(top.subject.effect) },
    );
    this.fibers.leaving(top, value);
  }

  threw({ top }: Call, error: unknown): void {
    this.emit({ kind: "throw", from: "code", value: this.namer.value(error) }, { top, thrown: error });
  }

  ended(top: Segment, outcome: Result<unknown, unknown>): void {
    const value = this.namer.value(outcome.ok ? outcome.value : outcome.error);
    // A run of fibers leaves the machine whenever they all wait, and its result is that of the main one. So does a `runIO` that waits.
    if (outcome.ok)
      this.emit(
        { kind: "return", from: "run", value },
        { top, isLibrarys: this.fibers.hasSeenOne || outcome.value instanceof Waiting },
      );
    else this.emit({ kind: "throw", from: "run", value }, { top });
  }

  private captured({ top }: Call, next: Call): void {
    const { namer } = this;
    const { targets, branch } = this.before;
    const { b: k } = next;
    const slice = sliceGivenBy(next);
    const { effect, name } = slice.operation;
    const continuation = namer.continuation(slice);
    namer.names.set(k, `k${continuation}`);
    const stack = describeStack(concatenate(segmentsOf(slice).reverse(), stackFrom(next.top)), namer);
    const isLibrarys = isLibrarysSlice(slice) || undefined;
    const control = this.emit(
      { kind: slice.keepsPrompt ? "control" : "control0", prompt: namer.prompt(slice.prompt.id) },
      { top, stack, targets, branch, ...this.of(effect, name), isLibrarys },
    );
    this.emit(
      { kind: "capture", continuation, captured: describeSlice(slice, namer) },
      { top: next.top, branch, slice, isLibrarys: isLibrarys ?? standingOf(top).isScheduling },
    );
    this.recorder.unused.set(slice, control);
  }

  private resumed({ top, step, a: slice, b: atHole, c: operand }: Call, next: Call): void {
    const { recorder, namer } = this;
    recorder.unused.delete(slice);
    const continuation = namer.continuation(slice);
    const branch = recorder.branches.start(top, next.top, !slice.keepsPrompt && step === resumeStep);
    // The hole of a `callCC` is given a computation: its body, at once, and then the `pure` of each jump.
    const isCallCC = isEffectOfPrompt(slice.operation.effect) && slice.operation.name === "callCC";
    const isLibrarys = isLibrarysSlice(slice) || (isCallCC && operand?.step !== returnStep);
    const moment = { top: next.top, on: top, isLibrarys };
    if (step === discardStep) return void this.emit({ kind: "discard", continuation }, moment);
    if (!(namer.folds && isLibrarys)) recorder.branches.await(this.before.frames ?? top, branch);
    const by = atHole === returnStep ? "value" : atHole === throwStep ? "throw" : "computation";
    this.emit(
      { kind: "resume", continuation, by, value: namer.value(isCallCC && !isLibrarys ? operand.a : operand) },
      moment,
    );
  }

  /** The step has put `top` on the stack. */
  private marked(top: Segment): void {
    const { namer } = this;
    const moment = { top, on: top.parent, isLibrarys: standingOf(top).isInternal };
    if (top.kind === PROMPT) {
      const { effect } = top.subject;
      this.emit(
        { kind: "handle", effect: namer.effect(effect), prompt: namer.prompt(top.id) },
        { ...this.of(effect, "reset"), ...moment },
      );
    } else if (top.kind === MASK) this.emit({ kind: "mask", effect: top.subject.name }, moment);
    else if (top.kind === LIFT || top.kind === LOCALLY)
      this.emit(
        { kind: top.kind === LIFT ? "liftH" : "locally", effect: top.subject.operation.effect.name },
        moment,
      );
  }

  /** What follows for a step from its effect. `operator` is its name, if the effect is that of a prompt. */
  private of(effect: EffectKey, operator?: string): Pick<Moment, "isLibrarys" | "operator"> {
    if (operator && isEffectOfPrompt(effect))
      return { operator: { name: operator, prompt: this.namer.effect(effect) } };
    return effect.isInternal ? { isLibrarys: true } : {};
  }

  private emit(action: TraceAction, moment: Moment): TraceEvent {
    return this.recorder.emit(this.number, action, moment);
  }
}

/** A fiber that is parked, or what a jump leaves behind. */
function isLibrarysSlice({ operation: { effect, name } }: Slice): boolean {
  return effect.isInternal === true || (isEffectOfPrompt(effect) && name === "jump");
}

/** An `ensure` has begun its finalizer, or a `finally` block that does not announce itself has come to a `yield*`. */
function startsFinalizer(call: Call, { top: { frames } }: Call): boolean {
  if (call.step === finalizerStep) return call.where?.endsWith(" finalizing") ?? false;
  if (frames?.resume !== resumeFinalizer || frames.next?.resume !== resumeFinalized) return false;
  const isNew = !started.has(frames);
  started.add(frames);
  return isNew;
}

const started = new WeakSet<object>();

function* concatenate<T>(...parts: Iterable<T>[]): Generator<T> {
  for (const part of parts) yield* part;
}
