import type { Eff } from "../core/index.js";
import { park, withTask } from "./switching.js";
import type { Task, Withdraw } from "./task.js";
import type { Concurrent } from "./types.js";

/**
 * Parks `task`, the running fiber. `waitsFor` finishes the sentence "it waits for…" in a report of a deadlock.
 * If the fiber is about to be cancelled, `instead` is called and `start` is not.
 */
export function wait<A = void>(
  task: Task,
  waitsFor: string,
  start: (task: Task) => Withdraw | null,
  instead: Withdraw | null = null,
): Eff<A, Concurrent> {
  return park((k) => task.wait(k, waitsFor, start, instead));
}

export function giveWay(task: Task): Eff<void, Concurrent> {
  return park((k) => task.wait(k, "its turn", goOn, null));
}

/** `giveWay` that then gives `value`, and is no place to be cancelled at. */
export function giveWayKeeping<A>(task: Task, value: A): Eff<A> {
  return park((k) => task.pause(k, value));
}

function goOn(task: Task): null {
  task.nudge();
  return null;
}

/**
 * An operation on something that fibers share. Just before it, the fiber may be cancelled or made to give way.
 * Nothing can come between `act` and the code after it, so a cancellation cannot lose what it has taken.
 */
export function operation<A, E>(act: (task: Task) => Eff<A, E>): Eff<A, E | Concurrent> {
  return withTask(operate<A, E>, act);
}

function operate<A, E>(task: Task, act: (task: Task) => Eff<A, E>): Eff<A, E | Concurrent> {
  return task.isDisturbed || task.scheduler.shouldPreempt()
    ? giveWay(task).flatMap(() => act(task))
    : act(task);
}
