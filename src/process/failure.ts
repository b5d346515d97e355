import { badArgument, requireFunction } from "../machine/diagnostics/checks.js";
import { DONE } from "../concurrent/scheduler/switching.js";
import { giveWay, wait } from "../concurrent/scheduler/waiting.js";
import { bracket, pure, type Eff } from "../core/index.js";
import { actorOf, requirePid, type Actor } from "./actor.js";
import { processOperation } from "./lifecycle.js";
import { InterruptError, KILLED, NOT_RUNNING, requireReason } from "./reasons.js";
import type { Down, ExitReason, Pid, Process, Ref } from "./types.js";

/** What undoes each monitor. */
const monitors = new WeakMap<Ref, () => void>();
const downs = new WeakSet<object>();

export function startMonitor(watcher: Actor, pid: Pid): Ref {
  const ref = watcher.system.newRef();
  const target = actorOf(pid);
  const report = (reason: ExitReason): void => {
    const down: Down = { kind: "down", ref, pid, reason };
    downs.add(down);
    monitors.set(ref, recaller(watcher, down));
  };
  if (target === null) {
    report(NOT_RUNNING);
    return ref;
  }
  const stop = (): void => {
    if (target !== watcher) target.monitorCount--;
    monitors.set(ref, nothing);
    forgetTarget();
    forgetWatcher();
  };
  const forgetWatcher = watcher.onDeath(stop);
  const forgetTarget = target.onDeath((reason) => {
    stop();
    report(reason);
  });
  if (target !== watcher) target.monitorCount++;
  monitors.set(ref, stop);
  return ref;
}

/** Delivers `down`, and gives what takes it back. It is apart so that the closure does not hold the dead process. */
function recaller({ mailbox }: Actor, down: Down): () => void {
  const link = mailbox.deliver(down);
  return () => mailbox.recall(link);
}

function nothing(): void {}

/** Asks for one `Down` message when `pid` ends: at once, with the reason `notRunning`, if it has already. */
export function monitor(pid: Pid): Eff<Ref, Process> {
  requirePid(pid);
  return processOperation((actor) => pure(startMonitor(actor, pid)));
}

/** Ends a monitor. Its `Down` message is never received afterwards, even if it had been sent. */
export function demonitor(ref: Ref): Eff<void, Process> {
  if (!monitors.has(ref)) throw badArgument("The argument of demonitor", "a reference from monitor", ref);
  return processOperation(() => pure(monitors.get(ref)?.()));
}

/** Monitors `pid` for the length of `body`. */
export function withMonitor<A, E>(pid: Pid, body: (ref: Ref) => Eff<A, E>): Eff<A, E | Process> {
  return bracket(monitor(pid), requireFunction(body, "The body of withMonitor"), demonitor);
}

/** Whether `message` is from a monitor: `receive(isDown)`. */
export function isDown(message: unknown): message is Down {
  return typeof message === "object" && message !== null && downs.has(message);
}

/** From now on, a crash of either process interrupts the other. Linking to a dead one interrupts at once. */
export function link(pid: Pid): Eff<void, Process> {
  requirePid(pid);
  return processOperation((actor) => {
    const other = actorOf(pid);
    if (other === null) throw new InterruptError({ kind: "linked", pid, reason: NOT_RUNNING });
    return pure(actor.link(other));
  });
}

export function unlink(pid: Pid): Eff<void, Process> {
  requirePid(pid);
  return processOperation((actor) => {
    const other = actorOf(pid);
    return pure(other === null ? undefined : actor.unlink(other));
  });
}

/**
 * Throws an `InterruptError` into `pid` at its next operation or wait. It may catch that. If it is in an `all` or a
 * `race`, the fibers there are cancelled, and the error comes out of that.
 */
export function interrupt(pid: Pid, reason: ExitReason): Eff<void, Process> {
  requireReason(reason);
  return signal(pid, (target) => target.interrupt(reason));
}

/** Ends `pid` at its next operation or wait. Nothing can catch that; finalizers run. This does not wait for them. */
export function shutdown(pid: Pid, reason: ExitReason = KILLED): Eff<void, Process> {
  requireReason(reason);
  return signal(pid, (target) => target.shutDown(reason));
}

function signal(pid: Pid, act: (target: Actor) => void): Eff<void, Process> {
  requirePid(pid);
  return processOperation((actor) => {
    const target = actorOf(pid);
    if (target !== null) act(target);
    // One's own signal takes effect here, rather than at some later operation.
    return target === actor ? giveWay() : DONE;
  });
}

/** Shuts `pid` down, and waits until it is dead. Gives false, and gives up on it, if that takes more than `ms`. */
export function shutDownAndWait(pid: Pid, ms = Infinity): Eff<boolean, Process> {
  return processOperation((_actor, fiber) => {
    const target = actorOf(pid);
    if (target === null) return pure(true);
    target.shutDown(KILLED);
    const { scheduler } = fiber;
    let withdraw = nothing;
    return wait(fiber, `${pid} to end`, () => {
      const forget = target.onDeath(() => fiber.nudge());
      const timer = ms === Infinity ? null : scheduler.setTimer(ms, () => fiber.nudge());
      return (withdraw = () => {
        forget();
        if (timer !== null) scheduler.timers.remove(timer);
      });
    }).map(() => {
      withdraw();
      const isDead = actorOf(pid) === null;
      if (!isDead) target.abandon();
      return isDead;
    });
  });
}
