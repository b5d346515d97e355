/*
 * Note [One step at a time]
 *
 * This is the trampoline of machine/kernel/, stopping after every step. The steps are the machine's own. They are given
 * no room to call one another, so each suspends where it would have made a call, and the whole stack is on the
 * heap to be looked at. All that the machine has for tracing is the switches of machine/diagnostics/stepping.ts.
 */
import { resumeFinalized } from "../machine/kernel/finalizers.js";
import type { Result } from "../core/index.js";
import { stepping, directly } from "../machine/diagnostics/stepping.js";
import { placeOf } from "../machine/compiled-frames.js";
import type { Computation, Operand, Step } from "../machine/kernel/computation.js";
import { sliceOf } from "../machine/continuation.js";
import type { Slice } from "../machine/kernel/slices.js";
import { measureDepth, isDueToMeasure } from "../machine/diagnostics/depth.js";
import { STEPPING_ROOM, current, type Run } from "../machine/runs.js";
import { RETURN, THROW, type Frame } from "../machine/kernel/frames.js";
import { exitStep } from "../machine/kernel/primitives.js";
import { isRoot, popSegment, PROMPT, type Segment } from "../machine/kernel/segments.js";
import { isSuspended, registers, suspend } from "../machine/kernel/suspension.js";
import { through } from "../machine/diagnostics/trail.js";
import { raise } from "../machine/kernel/unwinding.js";
import { isFinalizing, noteSite, siteOf } from "./frames.js";

/** A step that the trampoline is about to run. */
export interface Call {
  readonly top: Segment;
  readonly step: Step;
  readonly a: Operand;
  readonly b: Operand;
  readonly c: Operand;
  /** The `yield*` that it comes from, if that is compiled. */
  readonly where?: string;
}

/** What the body of a control is given. That is a continuation, but for a fiber that parks it is the slice itself. */
export function sliceGivenBy({ b: k }: Call): Slice {
  return typeof k === "function" ? sliceOf(k, "trace") : k;
}

export interface Observer {
  starting(call: Call): void;
  /** `call` has suspended, to go on with `next`. */
  suspended(call: Call, next: Call): void;
  /** In the middle of `call`, a compiled `finally` block begins. */
  finalizing(call: Call, where: string): void;
  returned(call: Call, value: unknown): void;
  /** `value` has come to `top`, whose next frame, if any, will get it. */
  arrived(top: Segment, value: unknown): void;
  /** `segment` is about to be popped, by a return. */
  leaving(segment: Segment, value: unknown): void;
  threw(call: Call, error: unknown): void;
  ended(root: Segment, outcome: Result<unknown, unknown>): void;
}

export function pendingCall(): Call {
  const { top, step, a, b, c } = registers;
  const { where } = stepping;
  stepping.where = undefined;
  if (top === null || step === null) throw new Error("The machine is not suspended.");
  if (where !== undefined && registers.savedAt === top.depth) noteSite(top.frames, where);
  return { top, step, a, b, c, where };
}

export class Stepper {
  private outcome: Result<unknown, unknown> | null = null;
  private lastThrown: { readonly error: unknown } | null = null;
  private listenersError: { readonly error: unknown } | null = null;

  constructor(
    private call: Call,
    readonly run: Run,
    public observer: Observer | null,
    /** For the steps of a `perform`: where they end. */
    private readonly bottom?: Segment,
  ) {}

  /** Gives the outcome once there is one. */
  advance(): Result<unknown, unknown> | null {
    const [outerRun, wasDirect] = [current.run, directly.runs];
    const { onFinally, stepper } = stepping;
    stepping.stepper = this;
    current.run = this.run;
    directly.runs = null;
    stepping.onFinally = this.onFinally;
    try {
      this.step();
      if (this.listenersError !== null) throw this.listenersError.error;
    } finally {
      current.run = outerRun;
      directly.runs = wasDirect;
      stepping.onFinally = onFinally;
      stepping.stepper = stepper;
    }
    return this.outcome;
  }

  /** As `runAbove` in machine/nesting.ts. */
  runAbove(bottom: Segment, { step, a, b, c }: Computation): unknown {
    const inner = new Stepper(
      { top: bottom, step, a, b, c },
      this.run,
      this.observer && this.deferring(this.observer),
      bottom,
    );
    for (;;) {
      const outcome = inner.advance();
      if (outcome?.ok) return outcome.value;
      if (outcome) throw outcome.error;
      const { top, step, a, b, c } = inner.call;
      if (top.depth < bottom.depth) return suspend(top, step, a, b, c);
    }
  }

  /** What a listener throws must not land in the program's code, so it waits for the end of the step. */
  private deferring(observer: Observer): Observer {
    const deferred = (method: keyof Observer) => (first: Operand, second?: Operand) => {
      try {
        if (this.listenersError === null) observer[method](first, second);
      } catch (error) {
        this.listenersError = { error };
      }
    };
    return new Proxy(observer, { get: (_observer, method: keyof Observer) => deferred(method) });
  }

  private readonly onFinally = (where: string): void => {
    if (this.observer !== null) this.deferring(this.observer).finalizing(this.call, where);
  };

  private step(): void {
    const { call, observer } = this;
    const { top, step, a, b, c } = call;
    observer?.starting(call);
    let value;
    try {
      if (isDueToMeasure()) measureDepth(top, step, a);
      value = step(top, STEPPING_ROOM, a, b, c);
    } catch (error) {
      return this.fail(error);
    }
    if (!isSuspended(value)) {
      observer?.returned(call, value);
      return this.giveBack(top, value);
    }
    this.call = pendingCall();
    observer?.suspended(call, this.call);
  }

  private giveBack(top: Segment, value: unknown): void {
    for (; ; top = popSegment(top)) {
      this.observer?.arrived(top, value);
      if (top.frames !== null) break;
      if (isRoot(top) || top === this.bottom) return this.end(top, { ok: true, value });
      this.observer?.leaving(top, value);
      if (top.kind !== PROMPT) continue;
      this.call = { top: popSegment(top), step: exitStep, a: top, b: value, c: undefined };
      return;
    }
    const frame: Frame = top.frames;
    top.frames = frame.next;
    this.call = { top, step: frame.resume, a: frame, b: value, c: RETURN };
  }

  private fail(error: unknown): void {
    const { call } = this;
    if (!this.isPassingThrough(error)) {
      this.lastThrown = { error };
      // A tail call leaves no frame to say where it was made.
      if (call.where !== undefined && call.where !== siteOf(call.top.frames))
        through(error, placeOf(call.where));
      this.observer?.threw(call, error);
    }
    if (raise(call.top, error, this.bottom) !== null) {
      this.call = pendingCall();
      return;
    }
    let root = call.top;
    while (!isRoot(root)) root = root.parent;
    this.end(root, { ok: false, error });
  }

  /** An exception that goes on after a frame or a finalizer is no new one. */
  private isPassingThrough(error: unknown): boolean {
    const { call, lastThrown } = this;
    const { step, a: frame, b: value, c: signal } = call;
    if (signal === THROW) return value === error;
    if (step === resumeFinalized) return true;
    return isFinalizing(frame) && lastThrown !== null && lastThrown.error === error;
  }

  private end(root: Segment, outcome: Result<unknown, unknown>): void {
    this.outcome = outcome;
    if (this.bottom === undefined) this.observer?.ended(root, outcome);
  }
}
