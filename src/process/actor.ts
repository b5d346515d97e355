import { Chain } from "../concurrent/scheduler/chain.js";
import type { Scope } from "../concurrent/scheduler/scope.js";
import { badArgument, notMadeHere } from "../machine/diagnostics/checks.js";
import type { Fiber, Withdraw } from "../concurrent/scheduler/fiber.js";
import { Mailbox } from "./mailbox.js";
import { InterruptError } from "./reasons.js";
import type { Startup } from "./startup.js";
import type { ExitReason, Pid, Ref, result } from "./types.js";

/** What the processes of one `runProcesses` share. */
export class System {
  hasMainEnded = false;
  private lastPid = 0;
  private lastRef = 0;

  constructor(readonly scope: Scope) {}

  newPid(actor: Actor): ProcessId {
    return new ProcessId(++this.lastPid, actor);
  }

  newRef(): Ref {
    return { id: ++this.lastRef };
  }
}

/** It lets go of its process at death, so a pid that someone keeps costs nothing more. */
class ProcessId implements Pid<never> {
  declare readonly [result]: never;
  #actor: Actor | null;

  constructor(
    readonly id: number,
    actor: Actor,
  ) {
    this.#actor = actor;
  }

  static actorOf(pid: Pid): Actor | null {
    if (typeof pid === "object" && pid !== null && #actor in pid) return pid.#actor;
    throw notMadeHere(badArgument("A process", "a pid from spawn or self", pid), pid, ["id"]);
  }

  static forget(pid: ProcessId): void {
    pid.#actor = null;
  }

  toString(): string {
    return `process ${this.id}`;
  }

  get belongsToEffVm(): true {
    return true;
  }
}

/** The process, or `null` if it is dead. */
export function actorOf(pid: Pid): Actor | null {
  return ProcessId.actorOf(pid);
}

export function requirePid<P extends Pid>(pid: P): P {
  actorOf(pid);
  return pid;
}

/** The inside of a live process. */
export class Actor {
  readonly pid: ProcessId;
  readonly mailbox = new Mailbox();
  fiber: Fiber | null = null;
  /** Why it is on its way out, while its finalizers run. */
  leavingWith: ExitReason | null = null;
  monitorCount = 0;
  /** Its live children, if it is a supervisor. */
  supervised: Set<Actor> | null = null;
  /** Set if it has a supervisor. */
  startup: Startup | null = null;

  private links: Set<Actor> | null = null;
  private mourners: Chain<(reason: ExitReason) => void> | null = null;

  constructor(readonly system: System) {
    this.pid = system.newPid(this);
  }

  /** Calls `f` when the process dies, unless that is withdrawn first. */
  onDeath(f: (reason: ExitReason) => void): Withdraw {
    const mourners = (this.mourners ??= new Chain());
    const link = mourners.add(f);
    return () => mourners.remove(link);
  }

  link(other: Actor): void {
    if (other === this) return;
    (this.links ??= new Set()).add(other);
    (other.links ??= new Set()).add(this);
  }

  unlink(other: Actor): void {
    this.links?.delete(other);
    other.links?.delete(this);
  }

  interrupt(reason: ExitReason): void {
    this.fiber?.interrupt(new InterruptError(reason));
    this.overtakeOwnFibers();
  }

  shutDown(reason: ExitReason): void {
    this.leavingWith ??= reason;
    this.fiber?.cancel();
    this.overtakeOwnFibers();
  }

  /** Fibers inside the process (of a `timeout`, say) know nothing of a signal, and must not go on ahead of it. */
  private overtakeOwnFibers(): void {
    const { fiber } = this;
    if (fiber?.state === "inScope" || fiber?.state === "running") fiber.scheduler.runNext(fiber);
  }

  /** No one waits for its end any more, nor so for that of the processes under it. */
  abandon(): void {
    for (const child of [...(this.supervised ?? [])].reverse()) child.abandon();
    if (this.fiber !== null) this.system.scope.giveUpOn(this.fiber);
  }

  /** Gives whether anyone has been told. */
  die(reason: ExitReason, isMain: boolean): boolean {
    const { pid, links, mourners } = this;
    // One that is itself on its way out will never look. When all are to end, a link must not upset their order.
    const isSystemEnding = isMain || this.system.scope.isClosing;
    const listeners = isSystemEnding ? [] : [...(links ?? [])].filter((other) => !other.fiber?.isCancelled);
    const isWatched = this.monitorCount > 0 || listeners.length > 0;
    ProcessId.forget(pid);
    this.mailbox.takeAll();
    for (let mourn = mourners?.shift(); mourn !== undefined; mourn = mourners?.shift()) mourn(reason);
    for (const other of links ?? []) this.unlink(other);
    if (reason.kind !== "normal")
      for (const other of listeners) other.interrupt({ kind: "linked", pid, reason });
    return isWatched;
  }
}
