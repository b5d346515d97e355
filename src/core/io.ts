import type { Eff } from "../machine/eff.js";
import {
  badArgument,
  noteUnknownOptions,
  requireFunction,
  RUN_OPTIONS,
} from "../machine/diagnostics/checks.js";
import { onAbort } from "../support/aborts.js";
import { Pacer } from "../support/event-loop.js";
import { pure } from "./combinators.js";
import { effect, withFix } from "./effect.js";
import { sliceOf } from "../machine/continuation.js";
import { isInFinalizer, segmentsOf } from "../machine/walks.js";
import { handle } from "./handle.js";
import { continueRun, newRun, type RunOptions } from "./run.js";
import type { Continuation, Effect, Result } from "./types.js";
import { resumingOnce } from "../support/one-shot.js";

/** The outside world. `runIO` handles it. */
export interface IO extends Effect<"IO"> {
  /** Calls `action`, each time this runs. */
  sync<A>(action: () => A): Eff<A, IO>;
  /** Waits for a promise. A rejection arrives as an exception. The signal fires if the wait is cancelled. */
  promise<A>(start: (signal: AbortSignal) => PromiseLike<A>): Eff<A, IO>;
}

export const IO: IO = /* @__PURE__ */ withFix(
  /* @__PURE__ */ effect<IO>("IO", ["sync", "promise"]),
  "Use runIO in place of run",
);

export interface RunIOOptions extends RunOptions {
  /** Cancels the run at a wait: the finalizers run, and then the promise rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export const RUN_IO_OPTIONS: readonly string[] = /* @__PURE__ */ RUN_OPTIONS.concat("signal");

type Start = (signal: AbortSignal) => PromiseLike<unknown>;

/** How far a run has got, or `null` if it is cancelled. They are classes so that a trace can tell them from a result. */
type Progress<A> = Finished<A> | Waiting<A> | null;

export class Finished<A> {
  constructor(readonly value: A) {}
}

export class Waiting<A> {
  constructor(
    readonly start: Start,
    readonly k: Continuation<unknown, Progress<A>, never, IO>,
    readonly cancel: Eff<never>,
  ) {}
}

const finished = /* @__PURE__ */ resumingOnce(<A>(value: A) => pure<Progress<A>>(new Finished(value)));

/** Runs a computation that may use `IO`. */
export async function runIO<A>(body: Eff<A, IO>, options: RunIOOptions = {}): Promise<A> {
  noteUnknownOptions(options, RUN_IO_OPTIONS);
  const run = newRun(options);
  const signal = requireSignal(options.signal);
  signal?.throwIfAborted();
  let next = handle(IO, body, finished<A>, {
    sync: (_h, action) => pure(requireFunction(action, "The argument of IO.sync")()),
    promise: (h, start) => h.control((k) => pure<Progress<A>>(new Waiting<A>(start, k, h.abort(null)))),
  });
  for (const pacer = new Pacer(); ;) {
    const progress: Progress<A> = continueRun(next, run);
    if (progress instanceof Finished && !signal?.aborted) return progress.value;
    if (!(progress instanceof Waiting)) throw signal?.reason;
    const { start, k, cancel } = progress;
    const outcome = await wait(start, signal, () => !isInFinalizer(segmentsOf(sliceOf(k, "runIO"))));
    // After the wait, because `start` may have to listen for an event before anything else can run.
    const pause = pacer.pause();
    if (pause !== null) await pause;
    if (outcome === null) next = k.continueWith(cancel);
    else next = outcome.ok ? k(outcome.value) : k.throw(outcome.error);
  }
}

export function requireSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal === undefined || typeof signal?.addEventListener === "function") return signal;
  throw badArgument("signal", "an AbortSignal", signal);
}

/** Gives `null` if the wait was cancelled. */
function wait(
  start: Start,
  signal: AbortSignal | undefined,
  mayCancel: () => boolean,
): Promise<Result<unknown, unknown> | null> {
  return new Promise((resolve) => {
    if (signal?.aborted && mayCancel()) return resolve(null);
    const controller = new AbortController();
    const finish = (outcome: Result<unknown, unknown> | null): void => {
      withdraw();
      resolve(outcome);
    };
    const withdraw = onAbort(signal, () => {
      if (!mayCancel()) return;
      finish(null);
      controller.abort(signal?.reason);
    });
    settle(start, controller.signal, finish);
  });
}

/** Starts a promise and reports how it ends, always later, even if `start` throws. */
export function settle(
  start: Start,
  signal: AbortSignal,
  report: (outcome: Result<unknown, unknown>) => void,
): void {
  new Promise((resolve) => resolve(requireFunction(start, "The argument of IO.promise")(signal))).then(
    (value) => report({ ok: true, value }),
    (error) => report({ ok: false, error }),
  );
}
