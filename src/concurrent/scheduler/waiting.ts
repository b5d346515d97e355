import type { Eff } from "../../core/index.js";
import { park, withFiber } from "./switching.js";
import type { Fiber, Withdraw } from "./fiber.js";
import type { Concurrent } from "../types.js";

/**
 * Parks `fiber`, the running fiber. `waitsFor` finishes the sentence "it waits for…" in a report of a deadlock.
 * If the fiber is about to be cancelled, `instead` is called and `start` is not.
 */
export function wait<A = void>(
  fiber: Fiber,
  waitsFor: string,
  start: (fiber: Fiber) => Withdraw | null,
  instead: Withdraw | null = null,
): Eff<A, Concurrent> {
  return park((k) => fiber.wait(k, waitsFor, start, instead));
}

export function giveWay(fiber: Fiber): Eff<void, Concurrent> {
  return park((k) => fiber.wait(k, "its turn", goOn, null));
}

/** `giveWay` that then gives `value`, and is no place to be cancelled at. */
export function giveWayKeeping<A>(fiber: Fiber, value: A): Eff<A> {
  return park((k) => fiber.pause(k, value));
}

function goOn(fiber: Fiber): null {
  fiber.nudge();
  return null;
}

/**
 * An operation on something that fibers share. Just before it, the fiber may be cancelled or made to give way.
 * Nothing can come between `act` and the code after it, so a cancellation cannot lose what it has taken.
 */
export function operation<A, E>(act: (fiber: Fiber) => Eff<A, E>): Eff<A, E | Concurrent> {
  return withFiber(operate<A, E>, act);
}

function operate<A, E>(fiber: Fiber, act: (fiber: Fiber) => Eff<A, E>): Eff<A, E | Concurrent> {
  return fiber.isDisturbed || fiber.scheduler.shouldPreempt()
    ? giveWay(fiber).flatMap(() => act(fiber))
    : act(fiber);
}
