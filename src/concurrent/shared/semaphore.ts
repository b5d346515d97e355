import { effect, handle, lazy, type Eff, type Effect, type Without } from "../../core/index.js";
import { checkHold, checkTryHold, Permits } from "./permits.js";
import { badArgument } from "../../machine/diagnostics/checks.js";
import { effectName, reportingItself } from "../scheduler/switching.js";
import type { Concurrent } from "../types.js";
import { operation } from "../scheduler/waiting.js";

/** A limit on how many fibers do something at once. */
export interface Semaphore<Name extends string = string> extends Effect<Name> {
  /** Waits for a permit, and holds it while `body` runs. */
  hold<A, E>(body: Eff<A, E>): Eff<A, E | Semaphore<Name>>;
  /** Runs `orElse` where `hold` would wait. */
  tryHold<A, B, E, F>(body: Eff<A, E>, orElse: Eff<B, F>): Eff<A | B, E | F | Semaphore<Name>>;
}

/** Makes a Semaphore effect. */
export function semaphore<const Name extends string>(name: Name): Semaphore<Name> {
  return effect<Semaphore<Name>>(name, ["hold", "tryHold"]);
}

/** Handles Semaphore with `count` permits. */
export function runSemaphore<Name extends string, A, E>(
  effect: Semaphore<Name>,
  count: number,
  body: Eff<A, E>,
): Eff<A, Without<E, Semaphore<Name>> | Concurrent> {
  if (!Number.isInteger(count) || count < 1)
    throw badArgument("The permits of a semaphore", "a whole number, 1 or more", count);
  return lazy(() => {
    const permits = new Permits(`a permit of ${effectName(effect)}`, count);
    const hold = <A, E>(inner: Eff<A, E>, orElse?: Eff<A, E>): Eff<A, E | Concurrent> =>
      operation((fiber) => (orElse && !permits.isFree ? orElse : permits.holding(fiber, () => inner)));
    return handle(effect, reportingItself(body), {
      // As with a lock, a clause that is only a `locally` leaves no mark.
      hold: (h, inner) => h.locally((checkHold(inner), hold(inner))),
      tryHold: (h, inner, orElse) => h.locally((checkTryHold(inner, orElse), hold(inner, orElse))),
    });
  });
}
