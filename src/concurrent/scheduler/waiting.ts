import type { Eff } from "../../core/index.js";
import { observing } from "./observer.js";
import { DONE, fiberIn, park, withFiber, type Parked } from "./switching.js";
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
  return park((k) => {
    fiber.wait(k, waitsFor, start, instead);
    return DONE;
  });
}

export const ITS_TURN = "its turn";

export function giveWay(): Eff<void, Concurrent> {
  return park(waitForTurn);
}

function waitForTurn(k: Parked): Eff<void> {
  fiberIn(k).wait(k, ITS_TURN, goOn, null);
  return DONE;
}

/** `giveWay` that then gives `value`, and is no place to be cancelled at. */
export function giveWayKeeping<A>(fiber: Fiber, value: A): Eff<A> {
  return park((k) => {
    fiber.pause(k, value);
    return DONE;
  });
}

/** Lets the machine be left and entered again, for the event loop's sake or for another context. */
export function stepAside(fiber: Fiber): Eff<void> {
  return park((k) => {
    fiber.stepAside(k);
    return DONE;
  });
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
  const { scheduler } = fiber;
  if (fiber.isDisturbed || scheduler.shouldPreempt()) {
    observing.by?.postponed(fiber);
    return actAfter(giveWay(), fiber, act);
  }
  return scheduler.isSliceOver() ? retryAfterEventLoop(fiber, act) : act(fiber);
}

// These two are apart, so that the usual paths allocate nothing for their closures.
function retryAfterEventLoop<A, E>(fiber: Fiber, act: (fiber: Fiber) => Eff<A, E>): Eff<A, E | Concurrent> {
  return stepAside(fiber).flatMap(() => operate(fiber, act));
}

function actAfter<A, E, F>(
  pause: Eff<void, F>,
  fiber: Fiber,
  act: (fiber: Fiber) => Eff<A, E>,
): Eff<A, E | F> {
  return pause.flatMap(() => act(fiber));
}

/** Something that starts fibers ahead of the queue: see Note [One budget]. It is no place to be cancelled at. */
export function withinBudget<A, E>(act: (fiber: Fiber) => Eff<A, E>): Eff<A, E> {
  return withFiber(spend<A, E>, act);
}

function spend<A, E>(fiber: Fiber, act: (fiber: Fiber) => Eff<A, E>): Eff<A, E> {
  const { scheduler } = fiber;
  if (scheduler.isTurnOver()) return giveWayKeeping(fiber, fiber).flatMap(act);
  return scheduler.isSliceOver() ? actAfter(stepAside(fiber), fiber, act) : act(fiber);
}
