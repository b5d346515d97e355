import { badArgument, requireDelay, requireFunction } from "../machine/diagnostics/checks.js";
import { called } from "../concurrent/scheduler/switching.js";
import { ensure, lazy, pure, type Eff, type Result } from "../core/index.js";
import { actorOf, requirePid } from "./actor.js";
import { NOT_RUNNING, ProcessDownError } from "./reasons.js";
import { processOperation } from "./lifecycle.js";
import type { Pid, Process, Ref } from "./types.js";

/** Puts `message` in the mailbox of `pid`. It never waits, and does nothing if the process is dead. */
export function send(pid: Pid, message: unknown): Eff<void, Process> {
  requirePid(pid);
  return called(
    "send",
    processOperation(() => pure(void actorOf(pid)?.mailbox.deliver(message))),
    message,
  );
}

type Predicate = (message: unknown) => boolean;

/** Waits for the oldest message, or the oldest that satisfies `predicate`. The others stay, in order. */
export function receive<M>(predicate: (message: unknown) => message is M): Eff<M, Process>;
export function receive(predicate?: Predicate): Eff<unknown, Process>;
export function receive(predicate?: Predicate): Eff<unknown, Process> {
  if (predicate !== undefined) requireFunction(predicate, "The argument of receive");
  return processOperation(({ mailbox }, fiber) => mailbox.receive(fiber, predicate, Infinity)).map(
    (letter) => letter?.message,
  );
}

/** Waits for the oldest message of which `select` makes anything but `undefined`, and gives that. The others stay. */
export function receiveMap<B>(select: (message: unknown) => B | undefined): Eff<B, Process> {
  requireFunction(select, "The argument of receiveMap");
  return lazy(() => {
    let selected: B | undefined;
    // The last message that it was asked about is the one received.
    return receive((message) => (selected = select(message)) !== undefined).map(() => selected as B);
  });
}

/** `receive`, but it throws a `ProcessDownError` once `pid` is dead and no message that matches is left. */
export function receiveWatching<M>(pid: Pid, predicate: (message: unknown) => message is M): Eff<M, Process>;
export function receiveWatching(pid: Pid, predicate?: Predicate): Eff<unknown, Process>;
export function receiveWatching(pid: Pid, predicate: Predicate = () => true): Eff<unknown, Process> {
  requirePid(pid);
  requireFunction(predicate, "The predicate of receiveWatching");
  return processOperation(({ mailbox }, fiber) => {
    const target = actorOf(pid);
    let reason = target === null ? NOT_RUNNING : null;
    const withdraw = target?.onDeath((given) => {
      reason = given;
      fiber.nudge();
    });
    const received = lazy(() => mailbox.receive(fiber, predicate, Infinity, () => reason !== null));
    return ensure(
      received,
      lazy(() => pure(withdraw?.())),
    ).map((letter) => {
      if (letter === null) throw new ProcessDownError(pid, reason ?? NOT_RUNNING);
      return letter.message;
    });
  });
}

/** `receive`, waiting at most `ms` milliseconds. With 0 it only looks. */
export function receiveWithin<M>(
  ms: number,
  predicate: (message: unknown) => message is M,
): Eff<Result<M, "timeout">, Process>;
export function receiveWithin(ms: number, predicate?: Predicate): Eff<Result<unknown, "timeout">, Process>;
export function receiveWithin(ms: number, predicate?: Predicate): Eff<Result<unknown, "timeout">, Process> {
  requireDelay(ms, "The delay of receiveWithin");
  if (predicate !== undefined) requireFunction(predicate, "The argument of receiveWithin");
  return processOperation(({ mailbox }, fiber) =>
    mailbox.receive(fiber, predicate, fiber.scheduler.world.now() + ms),
  ).map((letter) =>
    letter === null ? { ok: false, error: "timeout" } : { ok: true, value: letter.message },
  );
}

/** Empties the mailbox, and gives what was in it. */
export function flush(): Eff<unknown[], Process> {
  return processOperation(({ mailbox }) => pure(mailbox.takeAll()));
}

/** Folds the messages into a value, in constant space, until `step` says that it is `done`. */
export function receiveLoop<S, E>(
  initial: S,
  step: (value: S, message: unknown) => Eff<{ readonly done: boolean; readonly value: S }, E>,
): Eff<S, E | Process> {
  requireFunction(step, "The argument of receiveLoop");
  return receive()
    .flatMap((message) => step(initial, message))
    .flatMap((next): Eff<S, E | Process> => {
      if (typeof next?.done !== "boolean")
        throw badArgument("The result of a step of receiveLoop", "{ done, value }", next);
      return next.done ? pure(next.value) : receiveLoop(next.value, step);
    });
}

const timers = new WeakMap<Ref, () => boolean>();

/** Sends `message` to `pid` in `ms` milliseconds, even if this process has ended by then. */
export function sendAfter(ms: number, pid: Pid, message: unknown): Eff<Ref, Process> {
  requireDelay(ms, "The delay of sendAfter");
  requirePid(pid);
  return processOperation(({ system }, { scheduler }) => {
    const ref = system.newRef();
    const target = actorOf(pid);
    timers.set(ref, tooLate);
    if (target === null) return pure(ref);
    const stop = (): boolean => {
      timers.set(ref, tooLate);
      withdraw();
      return scheduler.timers.remove(timer);
    };
    const withdraw = target.onDeath(stop);
    const timer = scheduler.setTimer(ms, () => {
      stop();
      target.mailbox.deliver(message);
    });
    timers.set(ref, stop);
    return pure(ref);
  });
}

function tooLate(): boolean {
  return false;
}

/** Stops a `sendAfter`. Gives false if it was too late. */
export function cancelTimer(timer: Ref): Eff<boolean, Process> {
  if (!timers.has(timer))
    throw badArgument("The argument of cancelTimer", "a reference from sendAfter", timer);
  return processOperation(() => pure(timers.get(timer)?.() ?? false));
}
