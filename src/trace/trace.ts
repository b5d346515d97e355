import type { Eff, Result, RunOptions } from "../core/index.js";
import { newRun } from "../core/run.js";
import {
  requireEff,
  noteUnknownOptions,
  requireFunction,
  RUN_OPTIONS,
} from "../machine/diagnostics/checks.js";
import type { Run } from "../machine/runs.js";
import { stepping } from "../machine/diagnostics/stepping.js";
import { BOUNDARY, segment } from "../machine/kernel/segments.js";
import { report } from "../machine/diagnostics/trail.js";
import type { TraceEvent } from "./events.js";
import { Namer } from "./namer.js";
import { RunObserver } from "./observer.js";
import { Recorder } from "./recorder.js";
import { pendingCall, Stepper } from "./stepper.js";
import type { NoHandler } from "../core/types.js";

export interface TraceOptions {
  /** Marks nothing as folded, so that the steps which the library takes for itself are shown too. */
  readonly library?: boolean;
}

function namerFor(options: TraceOptions | undefined): Namer {
  return new Namer(!options?.library);
}

/**
 * Runs `body` as `run` would, but only as far as events are asked for. It never throws for the program: the
 * iterator's own result is the outcome, which is also in the last `return` or `throw` event.
 */
export function trace<A, E extends unknown = never>(
  body: Eff<A, NoHandler<E>>,
  options?: RunOptions & TraceOptions,
): Generator<TraceEvent, Result<A, unknown>, unknown>;
export function trace(
  body: Eff<unknown, never>,
  options?: RunOptions & TraceOptions,
): Generator<TraceEvent, Result<unknown, unknown>, unknown> {
  const { step, a, b, c } = requireEff(body, "The body of trace");
  noteUnknownOptions(options, [...RUN_OPTIONS, "library"]);
  const run = newRun(options);
  const events: TraceEvent[] = [];
  const recorder = new Recorder((event) => events.push(event), namerFor(options));
  const stepper = new Stepper(
    { top: segment(BOUNDARY, null, null), step, a, b, c },
    run,
    new RunObserver(recorder, run),
  );
  return (function* () {
    for (;;) {
      const outcome = stepper.advance();
      if (outcome?.ok === false) report(outcome.error, run.start);
      if (outcome !== null) recorder.finish();
      yield* events.splice(0);
      if (outcome !== null) return outcome;
    }
  })();
}

/**
 * Traces every run from now on, those of `runIO` and of fibers too, until the function that it gives is called.
 * That call reports the dropped continuations.
 */
export function traceRuns(listener: (event: TraceEvent) => void, options: TraceOptions = {}): () => void {
  requireFunction(listener, "The argument of traceRuns");
  noteUnknownOptions(options, ["library"]);
  const recorder = new Recorder((event) => {
    const wasListening = isListening;
    isListening = true;
    try {
      listener(event);
    } finally {
      isListening = wasListening;
    }
  }, namerFor(options));
  const stop = stepEveryRun(recorder);
  return () => {
    stop();
    recorder.finish();
  };
}

/**
 * Steps every run until the function that it gives is called, which is much slower. Errors list what they came through
 * without it. It adds the functions that were compiled for `eff-vm/runtime/v1`, which do not say where they are.
 */
export function showErrorChains(): () => void {
  return stepEveryRun(null);
}

/** A listener's own runs are not traced, or each event would cause more without end. */
let isListening = false;
/** The one that was started last gets the events. */
const active: { readonly recorder: Recorder | null }[] = [];

export function stepEveryRun(recorder: Recorder | null): () => void {
  const entry = { recorder };
  active.push(entry);
  stepping.trampoline = steppingTrampoline;
  return () => {
    if (active.includes(entry)) active.splice(active.indexOf(entry), 1);
    if (active.length === 0) stepping.trampoline = null;
  };
}

function steppingTrampoline(run: Run): unknown {
  const recorder = isListening ? null : active.filter((entry) => entry.recorder).at(-1)?.recorder;
  const stepper = new Stepper(pendingCall(), run, recorder ? new RunObserver(recorder, run) : null);
  for (;;) {
    if (recorder?.isFull) stepper.observer = null;
    const outcome = stepper.advance();
    if (outcome?.ok) return outcome.value;
    if (outcome) throw outcome.error;
  }
}
