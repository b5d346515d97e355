import { lazy, type Eff } from "../core/index.js";
import { CancelledError } from "./errors.js";
import { resultOf } from "./fibers.js";
import { inGroup, resultOfBody, spawnMain } from "./group.js";
import { requireFunction } from "./switching.js";
import type { Task } from "./task.js";
import type { Concurrent } from "./types.js";

/**
 * Gives `body` a plain function for foreign code to call. Each call runs `f` in a new fiber, with the handlers
 * around `withCallback`, and gives a promise of its result. Calls still running when `body` ends are cancelled.
 */
export function withCallback<Args extends unknown[], B, A, E, F>(
  f: (...args: Args) => Eff<B, F>,
  body: (callback: (...args: Args) => Promise<B>) => Eff<A, E>,
): Eff<A, E | F | Concurrent> {
  requireFunction(f, "withCallback");
  requireFunction(body, "withCallback");
  return inGroup((group) => {
    const callback = (...args: Args): Promise<B> => {
      if (group.isClosing)
        return Promise.reject(new CancelledError("A callback was called after its withCallback had ended."));
      const ended = new Promise<Task>((resolve) =>
        group.spawn(
          lazy(() => f(...args)),
          resolve,
        ),
      );
      const result = ended.then(resultOf<B>);
      // A failure of `f` fails `body`, so a caller that ignores the promise hides nothing.
      result.catch(() => {});
      return result;
    };
    group.scheduler.outsideWaits++;
    const main = spawnMain(
      group,
      lazy(() => body(callback)),
      () => {
        group.scheduler.outsideWaits--;
        group.close();
      },
    );
    return () => resultOfBody<A>(main);
  });
}
