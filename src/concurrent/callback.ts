import { lazy, pure, type Eff } from "../core/index.js";
import { CancelledError } from "./errors.js";
import { resultOf } from "./fibers.js";
import { inScope, resultOfBody, spawnMain } from "./scheduler/scope.js";
import { requireFunction } from "../machine/diagnostics/checks.js";
import { whenFailing } from "./scheduler/switching.js";
import type { Fiber } from "./scheduler/fiber.js";
import type { Concurrent } from "./types.js";

/**
 * Gives `body` a plain function for foreign code to call. Each call runs `f` in a new fiber, with the handlers
 * around `withCallback`, and gives a promise of its result or its error. Calls still running when `body` ends are cancelled.
 */
export function withCallback<Args extends unknown[], B, A, E, F>(
  f: (...args: Args) => Eff<B, F>,
  body: (callback: (...args: Args) => Promise<B>) => Eff<A, E>,
): Eff<A, E | F | Concurrent> {
  requireFunction(f, "The function of withCallback");
  requireFunction(body, "The body of withCallback");
  return inScope((scope) => {
    const { scheduler } = scope;
    const callback = (...args: Args): Promise<B> => {
      if (scope.isClosed)
        return Promise.reject(new CancelledError("A callback was called after its withCallback had ended."));
      const result = new Promise<B>((resolve, reject) => {
        const call = whenFailing(
          lazy(() => f(...args)),
          ({ isAbort, value }) => pure(isAbort || reject(value)),
        );
        const settle = (ended: Fiber): void =>
          void Promise.resolve(ended)
            .then(resultOf<B>)
            .then(resolve, reject);
        const fiber = scope.add(call, settle, ++scheduler.fibersMade);
        fiber.context = scheduler.world.currentContext?.() ?? null;
        scheduler.enqueue(fiber);
      });
      // A failure of `f` fails `body`, so a caller that ignores the promise hides nothing.
      result.catch(() => {});
      return result;
    };
    scheduler.outsideWaits++;
    const main = spawnMain(
      scope,
      lazy(() => body(callback)),
      () => {
        scheduler.outsideWaits--;
        scope.close();
      },
    );
    return () => resultOfBody<A>(main);
  });
}
