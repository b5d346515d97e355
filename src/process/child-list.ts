import type { Withdraw } from "../concurrent/scheduler/fiber.js";
import type { Scheduler } from "../concurrent/scheduler/scheduler.js";
import { DONE } from "../concurrent/scheduler/switching.js";
import { forEach, lazy, pure, type Eff } from "../core/index.js";
import { actorOf, type Actor } from "./actor.js";
import { reportCrash } from "./crash-log.js";
import { demonitor, isDown, shutDownAndWait, startMonitor } from "./failure.js";
import { exit, spawnWith } from "./lifecycle.js";
import { describeReason } from "./reasons.js";
import { RestartLimit } from "./restart-limit.js";
import type { Exchange } from "./server.js";
import { Startup } from "./startup.js";
import { ReadyTimeoutError, RestartLimitError, ShutdownTimeoutError } from "./supervisor-errors.js";
import type { SupervisorOptions } from "./supervisor-options.js";
import type { ExitReason, Pid, Ref } from "./types.js";

type Work = Eff<unknown, unknown>;
type Asker = Exchange<Pid<never> | undefined>;

interface Child {
  readonly name: string;
  readonly body: Work;
  readonly index: number;
  /** One that is `"due"` waits only for those before it. */
  state: "delayed" | "due" | "starting" | "started";
  pid?: Pid<never>;
  /** Set while it is running, or has ended and is yet to be stopped. */
  monitor?: Ref;
  /** It has ended normally, though its `Down` may still be unread. */
  isFinished?: boolean;
  /** What takes back each reminder that belongs to its present state. */
  readonly reminders: Withdraw[];
}

/** A supervisor's message to itself. It does not block for a delay or a slow child, so it still sees crashes and calls. */
class Reminder {
  constructor(public work: Work) {}
}

/** The children of one running supervisor. */
export class ChildList {
  private readonly all: Child[];
  private readonly byName: Map<string, Child>;
  private readonly byMonitor = new Map<Ref, Child>();
  private readonly askers = new Map<Child, Asker[]>();
  private readonly limit: RestartLimit;
  /** Those that have yet to start, in order. */
  private pending: Child[];

  constructor(
    private readonly supervisor: Actor,
    private readonly scheduler: Scheduler,
    private readonly options: Required<SupervisorOptions>,
    bodies: readonly { name: string; body: Work }[],
  ) {
    this.all = bodies.map((child, index) => ({ ...child, index, state: "due", reminders: [] }));
    this.byName = new Map(this.all.map((child) => [child.name, child]));
    this.pending = [...this.all];
    this.limit = new RestartLimit(options.maxRestarts, options.within);
  }

  get haveStarted(): boolean {
    return this.pending.length === 0;
  }

  /** Starts all that can start now, and then answers those who have been waiting for them. */
  advance(): Work {
    const child = this.nextToStart();
    if (child !== undefined) return this.start(child).flatMap(() => this.advance());
    const answerable = [...this.askers].filter(([{ state }]) => state === "started");
    return forEach(answerable, ([started, askers]) => {
      this.askers.delete(started);
      return forEach(askers, (asker) => asker.reply(started.pid));
    });
  }

  take(message: unknown): Work {
    if (message instanceof Reminder) return message.work.flatMap(() => this.advance());
    const child = isDown(message) && this.byMonitor.get(message.ref);
    if (!child) return DONE;
    const handling =
      message.reason.kind === "normal"
        ? this.stop(child).map(() => this.markStarted(child))
        : this.restart(child, message.reason);
    return handling.flatMap(() => this.advance());
  }

  /** The pid of the child `name`, once it has started. */
  find(name: string, asker: Asker): Eff<Pid<never> | undefined> {
    const child = this.byName.get(name);
    if (child === undefined || child.state === "started") return pure(child?.pid);
    // Or the start would wait for itself.
    if (child.state === "starting" && child.pid && isInTree(asker.from, actorOf(child.pid)))
      return pure(child.pid);
    const askers = this.askers.get(child) ?? [];
    askers.push(asker);
    this.askers.set(child, askers);
    return asker.defer();
  }

  stopAll(some = this.all): Work {
    return forEach([...some].reverse(), (child) => this.stop(child));
  }

  private nextToStart(): Child | undefined {
    const [first] = this.pending;
    if (first?.state === "due") return first;
    if (this.options.strategy !== "oneForOne") return undefined;
    // Here the delay of one child does not hold up the restart of another, though it does hold up a first start.
    const next = this.pending.find(({ state }) => state !== "delayed");
    return next?.state === "due" && next.pid !== undefined ? next : undefined;
  }

  private start(child: Child): Work {
    const { supervisor } = this;
    const startup = new Startup(child.name);
    return spawnWith(child.body, (actor) => {
      const { pid } = actor;
      actor.startup = startup;
      child.pid = pid;
      child.state = "starting";
      const supervised = (supervisor.supervised ??= new Set()).add(actor);
      actor.onDeath(() => supervised.delete(actor));
      // One that was left behind may end after its successor has started.
      actor.onDeath(({ kind }) => child.pid === pid && (child.isFinished = kind === "normal"));
      this.byMonitor.set((child.monitor = startMonitor(supervisor, pid)), child);
    }).flatMap((pid) => {
      const { readyWithin } = this.options;
      this.remindAfter(readyWithin, child, () => {
        const error = new ReadyTimeoutError(
          `The child ${child.name} was not ready within ${readyWithin} ms.`,
        );
        return this.restart(child, { kind: "error", error });
      });
      return this.awaitStart(child, pid, startup);
    });
  }

  /** See Note [When a child has started]. If it dies while it is held, its `Down` is what comes next. */
  private awaitStart(child: Child, pid: Pid, startup: Startup): Work {
    const fiber = actorOf(pid)?.fiber;
    const settling: Eff<boolean, unknown> = fiber ? startup.settle(fiber) : pure(!startup.isHeld);
    return settling.map((hasStarted) => {
      if (hasStarted) return this.markStarted(child);
      const remind = this.reminder(child, () => this.awaitStart(child, pid, startup));
      if (startup.isHeld) startup.onReady = remind;
      else remind();
    });
  }

  private markStarted(child: Child): void {
    if (child.state === "started") return;
    forgetReminders(child);
    child.state = "started";
    this.pending.splice(this.pending.indexOf(child), 1);
  }

  private restart(crashed: Child, reason: ExitReason): Work {
    const { strategy, maxRestarts, within, restartDelay } = this.options;
    const { world } = this.scheduler;
    if (!this.limit.allows(world.now())) {
      const message = `More than ${maxRestarts} restarts in ${within} ms. The last was of ${crashed.name}, after ${describeReason(reason)}.`;
      return exit({ kind: "error", error: new RestartLimitError(message, { cause: reason }) });
    }
    const affected =
      strategy === "oneForOne" ? [crashed] : this.all.slice(strategy === "restForOne" ? crashed.index : 0);
    return this.stopAll(affected).map(() => {
      for (const child of affected) if (child.isFinished) this.markStarted(child);
      const again = affected.filter(({ isFinished }) => !isFinished);
      for (const child of again) child.state = "due";
      this.pending = [...new Set([...this.pending, ...again])].sort((a, b) => a.index - b.index);
      if (restartDelay === 0 || again.length === 0) return;
      // The others wait for the first.
      const [first] = again;
      first.state = "delayed";
      this.limit.pause(world.now(), restartDelay);
      this.remindAfter(restartDelay, first, () => pure((first.state = "due")));
    });
  }

  private stop(child: Child): Work {
    const { pid, monitor } = child;
    const { shutdownWithin } = this.options;
    forgetReminders(child);
    if (pid === undefined || monitor === undefined) return DONE;
    const late = (): Eff<void> => {
      const error = new ShutdownTimeoutError(
        `The child ${child.name} did not shut down within ${shutdownWithin} ms.`,
      );
      return reportCrash(pid, { kind: "error", error });
    };
    return shutDownAndWait(pid, shutdownWithin)
      .flatMap((isDead) => (isDead ? DONE : late()))
      .flatMap(() => demonitor(monitor))
      .map(() => {
        this.byMonitor.delete(monitor);
        child.monitor = undefined;
      });
  }

  /** Gives what makes the supervisor do `work`, unless `child` has started or been stopped by then. */
  private reminder(child: Child, work: () => Work): () => void {
    const reminder = new Reminder(lazy(work));
    child.reminders.push(() => (reminder.work = DONE));
    return () => reminder.work !== DONE && this.supervisor.mailbox.deliver(reminder);
  }

  private remindAfter(ms: number, child: Child, work: () => Work): void {
    if (ms === Infinity) return;
    const timer = this.scheduler.setTimer(ms, this.reminder(child, work));
    child.reminders.push(() => this.scheduler.timers.remove(timer));
  }
}

function forgetReminders({ reminders }: Child): void {
  for (const withdraw of reminders.splice(0)) withdraw();
}

function isInTree(pid: Pid, root: Actor | null): boolean {
  return (
    root !== null && (root.pid === pid || [...(root.supervised ?? [])].some((sub) => isInTree(pid, sub)))
  );
}
