import type { Eff, Result } from "../../core/index.js";
import { Chain, type Linked } from "./chain.js";
import type { Scope } from "./scope.js";
import { newId, noteRead, noteWrite, observing } from "./observer.js";
import type { HostContext, Scheduler } from "./scheduler.js";
import {
  DONE,
  isInterruptible,
  leaveFiber,
  resumeParked,
  startFiber,
  throwIntoParked,
  unwindParked,
  type Parked,
} from "./switching.js";
import type { Fiber as PublicFiber, result } from "../types.js";

/** How a fiber ended: with a value, or with none because it was cancelled, left or failed. */
export type Ending = { readonly value: unknown } | null;

/** Takes a fiber out of whatever it was waiting in. */
export type Withdraw = () => void;

/** What `fork` gives. It lets go of its fiber at the end, so a finished fiber that is kept is this one small object. */
export class Handle implements PublicFiber<never> {
  declare readonly [result]: never;
  readonly label: Fiber["label"];
  readonly id = newId();
  fiber: Fiber | null;
  hasValue = false;
  value: unknown = undefined;

  constructor(fiber: Fiber) {
    this.label = fiber.label;
    this.fiber = fiber;
    fiber.handle = this;
  }

  get ending(): Ending {
    return this.hasValue ? this : null;
  }

  get belongsToEffVm(): true {
    return true;
  }
}

/** The inside of a fiber. */
export class Fiber implements Linked<Fiber> {
  /** docs/scheduler.md says what each state means. */
  state: "new" | "running" | "waiting" | "ready" | "inScope" | "done" = "new";
  isQueued = false;
  isCancelled = false;
  /** It has been cancelled, and has had all the time that it was allowed for ending. */
  isOverdue = false;
  /** Not even a finalizer or a mask puts its cancellation off. */
  isForced = false;
  readonly id = newId();
  context: HostContext | null;
  ending: Ending = null;
  /** Cleared when it runs, so that V8 sees early that the field changes, and drops no code for that later. */
  waitsFor = "its start";
  innerScope: Scope | null = null;
  /** The body of a scope is a fiber of its own, but counts as the fiber that opened the scope. */
  identity: Fiber = this;
  /** Its neighbours among the fibers of its scope. */
  previous: Fiber | null = null;
  next: Fiber | null = null;
  handle: Handle | null = null;

  private k: Parked | null = null;
  private withdraw: Withdraw | null = null;
  /** What a finished wait gives. Once it is set, the wait can no longer be cancelled, or the result would be lost. */
  private outcome: Result<unknown, unknown> | null = null;
  /** Exceptions to throw into the fiber, as soon as it could be cancelled. */
  private interrupts: Chain<unknown> | null = null;
  private joiners: Chain<Fiber> | null = null;

  constructor(
    readonly scheduler: Scheduler,
    /** `null` for the outermost, which only opens the scope of the run. */
    readonly scope: Scope | null,
    readonly label: string | number,
    private body: Eff<unknown, unknown> | null,
    private onEnd: ((fiber: Fiber) => void) | null,
  ) {
    this.context = scheduler.context;
  }

  get isDisturbed(): boolean {
    return this.isCancelled || this.interrupts !== null;
  }

  /** The fiber has parked. `start` puts it wherever it will be woken from, unless it is about to be cancelled. */
  wait(
    k: Parked,
    waitsFor: string,
    start: (fiber: Fiber) => Withdraw | null,
    instead: Withdraw | null,
  ): void {
    this.k = k;
    this.waitsFor = waitsFor;
    this.state = "waiting";
    if (observing.by !== null) observing.by.waits(this, waitsFor);
    this.withdraw = this.mustStop() ? instead : start(this);
    // `start` may have run foreign code, and that may have cancelled the run.
    if (this.isDisturbed) this.disturb();
  }

  pause(k: Parked, value: unknown): void {
    this.k = k;
    this.state = "waiting";
    this.wake({ ok: true, value });
  }

  /** `pause`, but no other fiber runs before it goes on. */
  stepAside(k: Parked): void {
    this.k = k;
    this.state = "ready";
    this.outcome = { ok: true, value: undefined };
    this.scheduler.runNext(this);
  }

  waitInScope(k: Parked, scope: Scope): void {
    this.k = k;
    this.innerScope = scope;
    this.state = "inScope";
    if (this.mustStop()) this.scheduler.enqueue(this);
  }

  /** Lets the fiber go on, with nothing handed over: if it is cancelled first, it is withdrawn as from any wait. */
  nudge(): void {
    noteWrite(this.id);
    if (this.state !== "waiting") return;
    this.state = "ready";
    this.scheduler.enqueue(this);
  }

  /** Ends the wait for good. A cancellation now takes effect only at the next one. */
  wake(outcome: Result<unknown, unknown>): void {
    this.outcome = outcome;
    this.withdraw = null;
    this.nudge();
  }

  cancel(): void {
    noteWrite(this.id);
    if (this.isCancelled) return;
    this.isCancelled = true;
    this.disturb();
  }

  /** Cancels it and all that is inside it, even out of their finalizers. It has to be parked. */
  force(): void {
    for (const fibers: Fiber[] = [this]; fibers.length > 0;) {
      const fiber = fibers.pop() ?? this;
      fiber.isForced = fiber.isCancelled = true;
      fiber.disturb();
      for (const child of fiber.innerScope?.fibers.members() ?? []) fibers.push(child);
    }
  }

  interrupt(error: unknown): void {
    (this.interrupts ??= new Chain()).add(error);
    this.disturb();
  }

  private disturb(): void {
    noteWrite(this.id);
    // A running fiber may be a parent that is on the stack under its children. Picking it will park it.
    if (this.state === "running" || (this.state === "inScope" && this.mustStop()))
      this.scheduler.enqueue(this);
    else if (this.mustStop()) {
      this.leaveWait();
      this.nudge();
    }
  }

  private mustStop(): boolean {
    if (!this.isDisturbed || this.outcome !== null || this.k === null) return false;
    if (this.innerScope !== null) noteRead(this.innerScope.id);
    return !this.innerScope?.isWindingUp && (this.isForced || isInterruptible(this.k));
  }

  private leaveWait(): void {
    const { withdraw } = this;
    this.withdraw = null;
    withdraw?.();
  }

  /** What runs the fiber until it parks or ends. `isPassing` if that is only to reach a fiber inside it. */
  proceed(isPassing: boolean): Eff<void> {
    const { k, body, outcome } = this;
    if (observing.by !== null && !isPassing) observing.by.runs(this);
    let mustStop = !isPassing && this.mustStop();
    if (mustStop && this.isCancelled && this.innerScope?.windUp()) mustStop = false;
    if (mustStop && !this.isCancelled && this.innerScope?.body) {
      // The body of a scope is this fiber's own code, and that is where a `catch` would be.
      while (this.interrupts !== null) this.innerScope.body.interrupt(this.takeInterrupt());
      this.scheduler.runNext(this.innerScope.body);
      mustStop = false;
    }
    if (mustStop) this.leaveWait();
    this.state = "running";
    this.waitsFor = "";
    this.k = this.body = this.outcome = this.withdraw = this.innerScope = null;
    if (k === null) return body === null || this.isCancelled ? DONE : startFiber(this, body);
    if (mustStop) return this.isCancelled ? unwindParked(k) : throwIntoParked(k, this.takeInterrupt());
    return outcome?.ok === false ? throwIntoParked(k, outcome.error) : resumeParked(k, outcome?.value);
  }

  /** The fiber is running, and has come to a place where it may be stopped. Gives what stops it, if anything has to. */
  stopHere(isInterruptible: boolean): Eff<never> | null {
    if (!this.isDisturbed || !(this.isForced || isInterruptible)) return null;
    if (this.isCancelled) return leaveFiber;
    throw this.takeInterrupt();
  }

  private takeInterrupt(): unknown {
    const error = this.interrupts?.shift();
    if (this.interrupts?.size === 0) this.interrupts = null;
    return error;
  }

  finish(ending: Ending): void {
    const { onEnd, joiners, handle } = this;
    this.state = "done";
    this.ending = ending;
    if (handle !== null) {
      noteWrite(handle.id);
      handle.hasValue = ending !== null;
      handle.value = ending?.value;
      handle.fiber = null;
    }
    if (this.scope?.body === this) this.scope.bodyEnded(this.interrupts?.toArray() ?? []);
    this.onEnd = this.joiners = this.interrupts = null;
    this.scope?.fibers.remove(this);
    if (joiners !== null) for (const joiner of joiners.toArray()) joiner.nudge();
    onEnd?.(this);
    this.scope?.fiberEnded();
  }

  addJoiner(joiner: Fiber): Withdraw {
    const joiners = (this.joiners ??= new Chain());
    const link = joiners.add(joiner);
    return () => joiners.remove(link);
  }
}
