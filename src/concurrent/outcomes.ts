/* Turning the way in which a fiber's body ends into data, for `allSettled`. */
import { abortTarget } from "../core/abort-targets.js";
import { pure, tryCatch, type Eff, type Masked, type Result } from "../core/index.js";
import { succeed, type ErrorEffect } from "../effects/error.js";
import { DONE, whenFailing, withFiber } from "./scheduler/switching.js";

/** How a body with the row `E` ended. A failure has an `effect`, its name, if it came from an Error effect. */
export type Outcome<A, E = never> =
  | { readonly ok: true; readonly value: A }
  | { readonly ok: false; readonly error: unknown; readonly effect?: undefined }
  | ErrorOutcome<E>;

type ErrorOutcome<E> =
  E extends ErrorEffect<infer X, infer Name>
    ? { readonly ok: false; readonly error: X; readonly effect: Name; readonly site?: string }
    : E extends Masked<infer Inner>
      ? ErrorOutcome<Inner>
      : never;

/** Only an exception or another abort can stop an abort. This is that exception. */
class StoppedError {
  constructor(readonly outcome: Result<never, unknown> & { readonly effect: string }) {}
}

/** Once the fiber has been cancelled no one may read its outcome, so a failure in its clean-up goes on. */
export function outcomeOf(body: Eff<unknown, unknown>): Eff<Result<unknown, unknown>, unknown> {
  return withFiber((fiber) => {
    const stoppingErrors = whenFailing(body, ({ isAbort, value }) =>
      !isAbort || fiber.isCancelled
        ? DONE
        : abortTarget.map((target) => {
            if (target?.exit === succeed)
              throw new StoppedError({ ...Object(value), effect: target.effect.name });
          }),
    );
    return tryCatch(
      stoppingErrors.map((value): Result<unknown, unknown> => ({ ok: true, value })),
      (error): Eff<Result<never, unknown>> => {
        if (error instanceof StoppedError) return pure(error.outcome);
        if (fiber.isCancelled) throw error;
        return pure({ ok: false, error });
      },
    );
  });
}
