import { interpret, lazy, pure, type Eff, type Result, type RunOptions } from "../core/index.js";
import { IO } from "../core/io.js";
import { continueRun, newRun } from "../core/run.js";
import { CancelledError, CleanupError, DeadlockError } from "./errors.js";
import { nameOf, openScope } from "./fibers.js";
import { Group, valueOf } from "./group.js";
import type { Scheduler } from "./scheduler.js";
import { requireEff, requireFunction } from "./switching.js";
import { Task } from "./task.js";

type Start = (signal: AbortSignal) => PromiseLike<unknown>;

const MAX_LISTED_FIBERS = 20;

/** One run of a concurrent program, which its runner takes forward a turn at a time. */
export class Program<A> {
  private readonly run;
  private readonly root: Task;
  private main: Task | null = null;
  private stop: { readonly reason: unknown } | null = null;

  constructor(
    private readonly scheduler: Scheduler,
    body: Eff<A, unknown>,
    options: RunOptions,
    waitForPromise: (start: Start) => Eff<unknown, unknown>,
  ) {
    requireEff(body, "The body of a run");
    this.run = newRun(options);
    const scoped = lazy(() => {
      const { main, result } = openScope(new Group(this.root), body);
      this.main = main;
      return result;
    });
    const served = interpret(IO, scoped, {
      sync: (action) => pure(requireFunction(action, "IO.sync")()),
      promise: waitForPromise,
    });
    this.root = new Task(scheduler, null, "main", served, null);
  }

  /** Runs fibers until none is ready, or the world wants a pause. Gives the outcome once there is one. */
  turn(): Result<A, unknown> | null {
    const { root, stop } = this;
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
    if (root.state === "hosting") return null;
    if (this.stop !== null) return { ok: false, error: this.stop.reason };
    if (root.ending !== null) return { ok: true, value: valueOf(root.ending) };
    return {
      ok: false,
      error: new CancelledError("There is no result from the main fiber: it ended itself."),
    };
  }

  /** Cancels every fiber. When their finalizers have run, the outcome is `reason`. */
  cancel(reason: unknown): void {
    this.stop ??= { reason };
    this.main?.group?.close();
  }

  /** Nothing can wake any fiber. Gives the outcome if even cancelling them has not helped. */
  deadlock(): Result<A, unknown> | null {
    if (this.stop?.reason instanceof DeadlockError) return { ok: false, error: this.stop.reason };
    const error = new DeadlockError(`The program is in deadlock:${this.describeWaits()}`);
    if (this.stop !== null) return { ok: false, error };
    this.cancel(error);
    return null;
  }

  private describeWaits(): string {
    const lines: string[] = [];
    for (const tasks = [this.root]; tasks.length > 0;) {
      const task = tasks.pop() ?? this.root;
      if (task.hosted === null)
        lines.push(
          `\n  ${nameOf(task)} waits for ${task.state === "waiting" ? task.waitsFor : "its captured scope to be resumed"}`,
        );
      else for (const child of task.hosted.tasks.toArray().reverse()) tasks.push(child);
    }
    const more = lines.length - MAX_LISTED_FIBERS;
    return lines.slice(0, MAX_LISTED_FIBERS).join("") + (more > 0 ? `\n  and ${more} more` : "");
  }
}
