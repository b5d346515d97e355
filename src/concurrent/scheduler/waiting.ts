import { pure, type Eff } from "../../core/index.js";
import { observing } from "./observer.js";
import { DONE, fiberIn, park, withFiber, type Act, type IfBarred, type Parked } from "./switching.js";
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
  return park(
    (k) => {
      fiber.wait(k, waitsFor, start, instead);
      return DONE;
    },
    refusing(waitsFor, instead),
  );
}

/** Inside a plain function a wait is an error, unless the fiber would have been stopped there. */
export function refusing(waitsFor: string, instead: Withdraw | null = null): IfBarred {
  return (fiber, isInterruptible, refusal) => {
    instead?.();
    const stop = fiber.stopHere(isInterruptible);
    if (stop === null) throw refusal(waitsFor);
    return stop;
  };
}

/** Inside a plain function, a fiber that would only have let others go first keeps its turn. */
const keepTurn: IfBarred = (fiber, isInterruptible) => fiber.stopHere(isInterruptible) ?? DONE;

export const ITS_TURN = "its turn";

export function giveWay(ifBarred: IfBarred = keepTurn): Eff<void, Concurrent> {
  return park(waitForTurn, ifBarred);
}

function waitForTurn(k: Parked): Eff<void> {
  fiberIn(k).wait(k, ITS_TURN, goOn, null);
  return DONE;
}

/** `giveWay` that then gives `value`, and is no place to be cancelled at. */
export function giveWayKeeping<A>(fiber: Fiber, value: A): Eff<A> {
  return park(
    (k) => {
      fiber.pause(k, value);
      return DONE;
    },
    () => pure(value),
  );
}

/** Lets the machine be left and entered again, for the event loop's sake or for another context. */
export function stepAside(fiber: Fiber): Eff<void> {
  return park(
    (k) => {
      fiber.stepAside(k);
      return DONE;
    },
    () => DONE,
  );
}

function goOn(fiber: Fiber): null {
  fiber.nudge();
  return null;
}

/**
 * An operation on something that fibers share. Just before it, the fiber may be cancelled or made to give way.
 * Nothing can come between `act` and the code after it, so a cancellation cannot lose what it has taken.
 */
export function operation<A, E, X = undefined>(act: Act<A, E, X>, argument?: X): Eff<A, E | Concurrent> {
  return withFiber(operate<A, E, X>, act, argument);
}

/** `operation`, once the running fiber is known. */
export function operate<A, E, X>(fiber: Fiber, act: Act<A, E, X>, argument: X): Eff<A, E | Concurrent> {
  const { scheduler } = fiber;
  if (fiber.isDisturbed || scheduler.shouldPreempt()) {
    observing.by?.postponed(fiber);
    return actAfter(giveWay(), fiber, act, argument);
  }
  return scheduler.isSliceOver() ? retryAfterEventLoop(fiber, act, argument) : act(fiber, argument);
}

// These two are apart, so that the usual paths allocate nothing for their closures.
function retryAfterEventLoop<A, E, X>(fiber: Fiber, act: Act<A, E, X>, argument: X): Eff<A, E | Concurrent> {
  return stepAside(fiber).flatMap(() => operate(fiber, act, argument));
}

function actAfter<A, E, F, X>(
  pause: Eff<void, F>,
  fiber: Fiber,
  act: Act<A, E, X>,
  argument: X,
): Eff<A, E | F> {
  return pause.flatMap(() => act(fiber, argument));
}

/** Something that starts fibers ahead of the queue: see Note [One budget]. It is no place to be cancelled at. */
export function withinBudget<A, E, X = undefined>(act: Act<A, E, X>, argument?: X): Eff<A, E> {
  return withFiber(spend<A, E, X>, act, argument);
}

function spend<A, E, X>(fiber: Fiber, act: Act<A, E, X>, argument: X): Eff<A, E> {
  const { scheduler } = fiber;
  if (scheduler.isTurnOver()) return actAfter(giveWayKeeping(fiber, undefined), fiber, act, argument);
  return scheduler.isSliceOver() ? actAfter(stepAside(fiber), fiber, act, argument) : act(fiber, argument);
}
