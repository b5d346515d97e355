import { interpret, lazy, pure, type Eff, type Result, type RunOptions } from "../../core/index.js";
import { IO } from "../../core/io.js";
import { continueRun, newRun } from "../../core/run.js";
import { CancelledError, CleanupError, DeadlockError } from "../errors.js";
import { nameOf, openScope } from "../fibers.js";
import { Scope, valueOf } from "../scheduler/scope.js";
import type { Scheduler } from "../scheduler/scheduler.js";
import { requireEff, requireFunction } from "../../machine/diagnostics/checks.js";
import { Fiber } from "../scheduler/fiber.js";

export type Start = (signal: AbortSignal) => PromiseLike<unknown>;

const MAX_LISTED_FIBERS = 20;

/** One run of a concurrent program, which its runner takes forward a turn at a time. */
export class Program<A> {
  private readonly run;
  private readonly root: Fiber;
  private main: Fiber | null = null;
  private hasForced = false;

  constructor(
    private readonly scheduler: Scheduler,
    body: Eff<A, unknown>,
    options: RunOptions,
    waitForPromise: (start: Start) => Eff<unknown, unknown>,
  ) {
    requireEff(body, "The body of a run");
    this.run = newRun(options);
    const scoped = lazy(() => {
      const { main, result } = openScope(new Scope(this.root), body);
      this.main = main;
      return result;
    });
    const served = interpret(IO, scoped, {
      sync: (action) => pure(requireFunction(action, "The argument of IO.sync")()),
      promise: waitForPromise,
    });
    this.root = new Fiber(scheduler, null, "main", served, null);
  }

  /** Runs fibers until none is ready, or the world wants a pause. Gives the outcome once there is one. */
  turn(): Result<A, unknown> | null {
    const { root } = this;
    const { stop } = this.scheduler;
    this.scheduler.destination = null;
    try {
      continueRun(root.proceed(true), this.run);
    } catch (error) {
      if (!(stop?.reason instanceof DeadlockError)) return { ok: false, error };
      return {
        ok: false,
        error: new CleanupError([stop.reason, error], `${stop.reason.message}\nThe clean-up failed too.`, {
          cause: stop.reason,
        }),
      };
    }
    if (root.state === "inScope") return null;
    if (this.scheduler.stop !== null) return { ok: false, error: this.scheduler.stop.reason };
    if (root.ending !== null) return { ok: true, value: valueOf(root.ending) };
    return {
      ok: false,
      error: new CancelledError("There is no result from the main fiber: it ended itself."),
    };
  }

  /** Cancels every fiber. When their finalizers have run, the outcome is `reason`. */
  cancel(reason: unknown): void {
    this.scheduler.stop ??= { reason };
    this.main?.scope?.close();
  }

  /** Nothing can wake any fiber. Gives the outcome if even cancelling them has not helped. */
  deadlock(): Result<A, unknown> | null {
    if (this.hurryEndings()) return null;
    const { scheduler, main } = this;
    const { stop } = scheduler;
    if (stop?.reason instanceof DeadlockError && this.hasForced) return { ok: false, error: stop.reason };
    if (!(stop?.reason instanceof DeadlockError))
      scheduler.stop = { reason: new DeadlockError(`The program is in deadlock:${this.describeWaits()}`) };
    if (stop === null) {
      main?.scope?.close();
    } else {
      // A finalizer is stuck, and the fibers that were to end after it still have finalizers of their own.
      this.hasForced = true;
      for (const fiber of main?.scope?.fibers.members() ?? []) fiber.force();
    }
    return null;
  }

  /** A finalizer may be waiting for a fiber that was to end after it, so the order is given up before the program is. */
  private hurryEndings(): boolean {
    const scopes = [];
    for (const fibers = [this.root]; fibers.length > 0;) {
      const scope = fibers.pop()?.innerScope;
      if (scope?.isClosing && !scope.isClosed) scopes.push(scope);
      for (const child of scope?.fibers.members() ?? []) fibers.push(child);
    }
    // An inner one first, which may be all that it takes.
    scopes.at(-1)?.cancelAll();
    return scopes.length > 0;
  }

  private describeWaits(): string {
    const lines: string[] = [];
    for (const fibers = [this.root]; fibers.length > 0;) {
      const fiber = fibers.pop() ?? this.root;
      if (fiber.innerScope === null)
        lines.push(
          `\n  ${nameOf(fiber)} waits for ${fiber.state === "waiting" ? fiber.waitsFor : "its captured scope to be resumed"}`,
        );
      else for (const child of fiber.innerScope.fibers.members().reverse()) fibers.push(child);
    }
    const more = lines.length - MAX_LISTED_FIBERS;
    return lines.slice(0, MAX_LISTED_FIBERS).join("") + (more > 0 ? `\n  and ${more} more` : "");
  }
}
