import { finalizerStep, resumeFinalized, resumeFinalizer } from "../machine/finalizers.js";
import type { Result } from "../core/index.js";
import { returnStep, throwStep } from "../machine/computation.js";
import { discardStep, resumeStep, segmentsOf, sliceOf, type Slice } from "../machine/continuation.js";
import { abortStep, controlBodyStep } from "../machine/controls.js";
import { operationName } from "../machine/errors.js";
import type { Run } from "../machine/loop.js";
import { CLAUSE, isRoot, LIFT, LOCALLY, MASK, PROMPT, type Segment } from "../machine/segments.js";
import { argumentsSent } from "../machine/send.js";
import { lookup, type Targets } from "../machine/targets.js";
import { unwindStep } from "../machine/unwinding.js";
import type { TraceAction, TraceEvent, TraceFrame, TraceStack } from "./events.js";
import { describeFrame, framesOf, hasFinalizer, positionOf, siteOf } from "./frames.js";
import { show } from "./show.js";
import { describeSlice, describeStack, describeTargets, stackFrom, type Namer } from "./stacks.js";
import type { Call, Observer } from "./stepper.js";

/** Numbers things from 1, in the order in which they are first seen, so that a trace is the same each time. */
function numberer<Key>(numbers: {
  get(key: Key): number | undefined;
  set(key: Key, number: number): unknown;
}): (key: Key) => number {
  let count = 0;
  return (key) => {
    if (numbers.get(key) === undefined) numbers.set(key, ++count);
    return numbers.get(key) ?? count;
  };
}

interface Moment {
  readonly top: Segment;
  readonly stack?: TraceStack;
  readonly targets?: Targets;
  readonly branch?: number;
}

/** Turns what the steps do into events. One recorder may serve many runs. */
export class Recorder implements Namer {
  readonly prompt = numberer(new Map<number, number>());
  private readonly run = numberer(new WeakMap<Run, number>());
  private readonly continuation = numberer(new WeakMap<Slice, number>());
  private readonly names = new WeakMap<object, string>();
  private readonly branches = new WeakMap<Segment, number>();
  /** The continuations that have not been used yet. */
  private readonly unused = new Map<Slice, TraceEvent>();
  private steps = 0;
  private branchCount = 0;

  constructor(private readonly listener: (event: TraceEvent) => void) {}

  value(value: unknown): string {
    return show(value, (f) => this.names.get(f));
  }

  observerFor(run: Run): Observer {
    const number = this.run(run);
    const emit = (action: TraceAction, moment: Moment): TraceEvent =>
      this.emit(number, action, moment, lastWhere);
    // A capture clears the targets of what it takes, so they are noted beforehand.
    let targetsBefore: Targets;
    let branchBefore = 0;
    // Code that is not compiled has no positions, and is put down to the `yield*` that led to it.
    let lastWhere: string | undefined;

    return {
      starting: (call) => {
        lastWhere = call.where ?? siteOf(call.a) ?? lastWhere;
        targetsBefore = call.top.targets;
        branchBefore = this.branchOf(call.top);
        const args = argumentsSent(call);
        if (args === null) return;
        const { a: operation } = call;
        const prompt = lookup(targetsBefore, operation.effect);
        const served = prompt ? { prompt: this.prompt(prompt.id) } : {};
        emit(
          {
            kind: "send",
            operation: operationName(operation),
            args: args.map((arg) => this.value(arg)),
            ...served,
          },
          call,
        );
      },
      suspended: (call, next) => {
        const after = { top: next.top };
        if (next.step === controlBodyStep)
          this.captured(emit, next, { ...after, targets: targetsBefore, branch: branchBefore });
        else if (call.step === resumeStep || call.step === discardStep) emit(this.resumed(call, next), after);
        else if (next.step === unwindStep && (call.step === abortStep || argumentsSent(call))) {
          const { a: targetId, c: result } = next;
          emit({ kind: "abort", prompt: this.prompt(targetId), value: this.value(result) }, after);
        } else {
          const action = startsFinalizer(call, next)
            ? ({ kind: "finalizer" } as const)
            : this.marked(call, next.top);
          if (action) emit(action, after);
        }
      },
      returned: (call, value) => {
        if (argumentsSent(call)) emit({ kind: "return", from: "clause", value: this.value(value) }, call);
      },
      leaving: (top, value) => {
        if (top.kind === CLAUSE) emit({ kind: "return", from: "clause", value: this.value(value) }, { top });
        if (top.kind === PROMPT)
          emit(
            { kind: "return", from: "body", prompt: this.prompt(top.id), value: this.value(value) },
            { top },
          );
      },
      threw: (call, error) => void emit({ kind: "throw", from: "code", value: this.value(error) }, call),
      ended: (top, outcome: Result<unknown, unknown>) => {
        const value = this.value(outcome.ok ? outcome.value : outcome.error);
        emit(outcome.ok ? { kind: "return", from: "run", value } : { kind: "throw", from: "run", value }, {
          top,
        });
      },
    };
  }

  /** Reports each continuation that still has finalizers, and that no one has resumed or discarded. */
  finish(): void {
    for (const [slice, { run, branch, position, stack, targets }] of this.unused) {
      const guards = segmentsOf(slice)
        .reverse()
        .flatMap(({ frames }) => [...framesOf(frames)].filter(hasFinalizer));
      const pending = guards.flatMap((frame): TraceFrame | never[] => describeFrame(frame) ?? []);
      const place = { run, branch, ...(position && { position }), stack, targets };
      if (pending.length > 0)
        this.listener({
          kind: "dropped",
          continuation: this.continuation(slice),
          pending,
          step: ++this.steps,
          ...place,
        });
    }
    this.unused.clear();
  }

  private captured(
    emit: (action: TraceAction, moment: Moment) => TraceEvent,
    next: Call,
    before: Moment,
  ): void {
    const { b: k } = next;
    const slice = sliceOf(k, "trace");
    const continuation = this.continuation(slice);
    this.names.set(k, `k${continuation}`);
    const whole = describeStack(concatenate(segmentsOf(slice).reverse(), stackFrom(next.top)), this);
    const control = emit(
      { kind: slice.keepsPrompt ? "control" : "control0", prompt: this.prompt(slice.prompt.id) },
      { ...before, stack: whole },
    );
    emit(
      { kind: "capture", continuation, captured: describeSlice(slice, this) },
      { top: next.top, branch: before.branch },
    );
    this.unused.set(slice, control);
  }

  private resumed({ top, step, a: slice, b: atHole, c: operand }: Call, next: Call): TraceAction {
    this.unused.delete(slice);
    const continuation = this.continuation(slice);
    const branch = ++this.branchCount;
    // After `control0` the frames may have no segment of their own.
    for (let mark = next.top; mark !== top; mark = mark.parent) this.branches.set(mark, branch);
    if (!slice.keepsPrompt && step === resumeStep) this.branches.set(top, branch);
    if (step === discardStep) return { kind: "discard", continuation };
    const by = atHole === returnStep ? "value" : atHole === throwStep ? "throw" : "computation";
    return { kind: "resume", continuation, by, value: this.value(operand) };
  }

  /** What it means if `call` has put a mark on the stack. */
  private marked({ top: under }: Call, top: Segment): TraceAction | null {
    if (top.parent !== under) return null;
    if (top.kind === PROMPT)
      return { kind: "handle", effect: top.subject.effect.name, prompt: this.prompt(top.id) };
    if (top.kind === MASK) return { kind: "mask", effect: top.subject.name };
    if (top.kind !== LIFT && top.kind !== LOCALLY) return null;
    return { kind: top.kind === LIFT ? "liftH" : "locally", effect: top.subject.operation.effect.name };
  }

  /** A segment is in the branch that it was made in. */
  private branchOf(top: Segment): number {
    const unknown: Segment[] = [];
    let mark = top;
    for (; !this.branches.has(mark) && !isRoot(mark); mark = mark.parent) unknown.push(mark);
    const branch = this.branches.get(mark) ?? 0;
    for (const segment of unknown) this.branches.set(segment, branch);
    return branch;
  }

  private emit(run: number, action: TraceAction, moment: Moment, where: string | undefined): TraceEvent {
    const {
      top,
      stack = describeStack(stackFrom(top), this),
      targets = top.targets,
      branch = this.branchOf(top),
    } = moment;
    const position =
      positionOf(where).position ??
      stack.segments.flatMap(({ frames }) => frames).find((frame) => frame.position)?.position;
    const event = {
      ...action,
      step: ++this.steps,
      run,
      branch,
      ...(position && { position }),
      stack,
      targets: describeTargets(targets, this),
    };
    this.listener(event);
    return event;
  }
}

/** An `ensure` has begun its finalizer, or a compiled `finally` block has come to a `yield*`. */
function startsFinalizer(call: Call, { top: { frames } }: Call): boolean {
  if (call.step === finalizerStep) return call.where?.endsWith(" finalizing") ?? false;
  if (frames?.resume !== resumeFinalizer || frames.next?.resume !== resumeFinalized) {
    return false;
  }
  const isNew = !started.has(frames);
  started.add(frames);
  return isNew;
}

const started = new WeakSet<object>();

function* concatenate<T>(...parts: Iterable<T>[]): Generator<T> {
  for (const part of parts) yield* part;
}
