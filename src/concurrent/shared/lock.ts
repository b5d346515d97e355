import { bracket, effect, handle, lazy, type Eff, type Effect, type Without } from "../../core/index.js";
import { checkHold, checkTryHold, Permits } from "./permits.js";
import { DONE, effectName, reportingItself } from "../scheduler/switching.js";
import type { Fiber } from "../scheduler/fiber.js";
import type { Concurrent } from "../types.js";
import { operation } from "../scheduler/waiting.js";

/** Mutual exclusion. The fiber that holds the lock may take it again; its children may not. */
export interface Lock<Name extends string = string> extends Effect<Name> {
  /** Waits for the lock, and holds it while `body` runs. */
  hold<A, E>(body: Eff<A, E>): Eff<A, E | Lock<Name>>;
  /** Runs `orElse` where `hold` would wait. */
  tryHold<A, B, E, F>(body: Eff<A, E>, orElse: Eff<B, F>): Eff<A | B, E | F | Lock<Name>>;
}

/** Makes a Lock effect. */
export function lock<const Name extends string>(name: Name): Lock<Name> {
  return effect<Lock<Name>>(name, ["hold", "tryHold"]);
}

/** Handles Lock with one that is free. */
export function runLock<Name extends string, A, E>(
  effect: Lock<Name>,
  body: Eff<A, E>,
): Eff<A, Without<E, Lock<Name>> | Concurrent> {
  return lazy(() => {
    const permit = new Permits(`the lock ${effectName(effect)}`, 1);
    let holder: Fiber | null = null;
    // Holds are counted, because two coroutines in one fiber may leave in either order.
    let holds = 0;
    const leave = (): Eff<void> => {
      if (--holds > 0) return DONE;
      holder = null;
      return permit.giveBack();
    };
    const hold = <A, E>(inner: Eff<A, E>, orElse?: Eff<A, E>): Eff<A, E | Concurrent> =>
      operation((fiber) => {
        const enter = (): Eff<A, E> => {
          holder = fiber.identity;
          holds++;
          return bracket(DONE, () => inner, leave);
        };
        if (holder === fiber.identity) return enter();
        return orElse && !permit.isFree ? orElse : permit.take(fiber).flatMap(enter);
      });
    return handle(effect, reportingItself(body), {
      // Taking the lock needs no handler. A clause that is only a `locally` leaves no mark for each wait to copy.
      hold: (h, inner) => h.locally((checkHold(inner), hold(inner))),
      tryHold: (h, inner, orElse) => h.locally((checkTryHold(inner, orElse), hold(inner, orElse))),
    });
  });
}

/** Handles Lock by letting everyone in, for code that runs alone, or for a test that the lock is needed. */
export function runLockPermissive<Name extends string, A, E>(
  effect: Lock<Name>,
  body: Eff<A, E>,
): Eff<A, Without<E, Lock<Name>>> {
  return handle(effect, body, {
    hold: (h, inner) => {
      checkHold(inner);
      return h.locally(inner);
    },
    tryHold: (h, inner, orElse) => {
      checkTryHold(inner, orElse);
      return h.locally(inner);
    },
  });
}
