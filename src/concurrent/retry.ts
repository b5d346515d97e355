import { lazy, pure, type Eff, type Result } from "../core/index.js";
import {
  badArgument,
  check,
  noteUnknownOptions,
  requireCount,
  requireDelay,
  requireEff,
} from "../machine/diagnostics/checks.js";
import { sleep, timeout } from "./time.js";
import type { Concurrent } from "./types.js";

interface Delays {
  /** Each delay is this many times the one before. The default is 1. */
  readonly backoff?: number;
  /** Milliseconds that no delay exceeds. */
  readonly maxDelay?: number;
}

/** For a `retry` that has a deadline. */
export interface RetryOptions extends Delays {
  /** Milliseconds from the end of the first attempt to the start of the next. */
  readonly every: number;
  /** Milliseconds from the start until it gives up, in the middle of an attempt if need be. */
  readonly within: number;
  /** The most attempts to make, counting the first. */
  readonly attempts?: number;
}

/** For a `retry` that has a limit on attempts, and so needs neither a delay nor a deadline. */
export interface CountedRetryOptions extends Partial<RetryOptions> {
  readonly attempts: number;
}

/** Runs `attempt` until it is `ok`. At a limit it gives the last failure, or `"timeout"` if there was none. */
export function retry<A, X, E>(
  options: CountedRetryOptions & { readonly within?: undefined },
  attempt: Eff<Result<A, X>, E>,
): Eff<Result<A, X>, E | Concurrent>;
export function retry<A, X, E>(
  options: RetryOptions | CountedRetryOptions,
  attempt: Eff<Result<A, X>, E>,
): Eff<Result<A, X | "timeout">, E | Concurrent>;
export function retry<A, X, E>(
  options: Partial<RetryOptions>,
  attempt: Eff<Result<A, X>, E>,
): Eff<Result<A, X | "timeout">, E | Concurrent> {
  const { every, within, attempts, backoff, maxDelay } = checked(options);
  requireEff(attempt, "The attempt of retry");
  return lazy(() => {
    let lastFailure: Result<A, X> | undefined;
    const from = (count: number, delay: number): Eff<Result<A, X>, E | Concurrent> =>
      attempt.flatMap((result) => {
        check(typeof result?.ok === "boolean", "The result of an attempt", "{ ok, … }", result);
        if (result.ok || count === attempts) return pure(result);
        lastFailure = result;
        return sleep(Math.min(delay, maxDelay)).flatMap(() => from(count + 1, delay * backoff));
      });
    if (within === undefined) return from(1, every);
    return timeout(within, from(1, every)).map((outcome) =>
      outcome.ok ? outcome.value : (lastFailure ?? outcome),
    );
  });
}

function checked(
  options: Partial<RetryOptions>,
): Required<Omit<RetryOptions, "within">> & { within?: number } {
  noteUnknownOptions(options, ["every", "within", "attempts", "backoff", "maxDelay"]);
  check(Object(options) === options, "The options of retry", "an object", options);
  const { within, attempts = Infinity, backoff = 1, maxDelay = Infinity } = options;
  requireCount(attempts, 1, "The attempts of retry");
  const isFactor = Number.isFinite(backoff) && backoff >= 1;
  check(isFactor, "The backoff of retry", "a number, 1 or more", backoff);
  check(
    requireDelay(maxDelay, "The maxDelay of retry") > 0,
    "The maxDelay of retry",
    "more than 0",
    maxDelay,
  );
  // Attempts with no end and no delay would spin, and a delay of 0 cannot grow.
  const needsDelay = attempts === Infinity || backoff > 1;
  const { every = needsDelay ? undefined : 0 } = options;
  if (typeof every !== "number" || !(needsDelay ? every > 0 : every >= 0))
    throw badArgument(
      "The every of retry",
      `${needsDelay ? "more than 0" : "0 or more"} milliseconds`,
      every,
    );
  if (within !== undefined) requireDelay(within, "The within of retry");
  else if (options.attempts === undefined)
    throw badArgument("The within of retry", "a number of milliseconds, unless there are attempts", within);
  return { every, within, attempts, backoff, maxDelay };
}
