import type { Eff, Result, RunOptions } from "../core/index.js";
import { newRun } from "../core/run.js";
import { requireEff } from "../machine/computation.js";
import { requireFunction } from "../machine/checks.js";
import type { Run } from "../machine/loop.js";
import { stepping } from "../machine/stepping.js";
import { BOUNDARY, segment } from "../machine/segments.js";
import type { TraceEvent } from "./events.js";
import { Recorder } from "./recorder.js";
import { pendingCall, Stepper } from "./stepper.js";

/**
 * Runs `body` as `run` would, but only as far as events are asked for. It never throws for the program: the
 * iterator's own result is the outcome, which is also in the last `return` or `throw` event.
 */
export function trace<A>(
  body: Eff<A, never>,
  options?: RunOptions,
): Generator<TraceEvent, Result<A, unknown>, unknown>;
export function trace(
  body: Eff<unknown, never>,
  options?: RunOptions,
): Generator<TraceEvent, Result<unknown, unknown>, unknown> {
  const { step, a, b, c } = requireEff(body, "The body of trace");
  const run = newRun(options);
  const events: TraceEvent[] = [];
  const recorder = new Recorder((event) => events.push(event));
  const stepper = new Stepper(
    { top: segment(BOUNDARY, null, null), step, a, b, c },
    run,
    recorder.observerFor(run),
  );
  return (function* () {
    for (;;) {
      const outcome = stepper.advance();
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
export function traceRuns(listener: (event: TraceEvent) => void): () => void {
  requireFunction(listener, "The argument of traceRuns");
  const recorder = new Recorder((event) => {
    const wasListening = isListening;
    isListening = true;
    try {
      listener(event);
    } finally {
      isListening = wasListening;
    }
  });
  const stop = stepEveryRun(recorder);
  return () => {
    stop();
    recorder.finish();
  };
}

/**
 * From now on, until the function that it gives is called, an error that leaves a run has in its `stack` the
 * effectful functions and handlers that it came through. Runs are slower meanwhile. Tracing does this as well.
 */
export function showErrorChains(): () => void {
  return stepEveryRun(null);
}

/** A listener's own runs are not traced, or each event would cause more without end. */
let isListening = false;
/** The one that was started last gets the events. */
const active: { readonly recorder: Recorder | null }[] = [];

function stepEveryRun(recorder: Recorder | null): () => void {
  const entry = { recorder };
  active.push(entry);
  stepping.loop = steppingLoop;
  return () => {
    if (active.includes(entry)) active.splice(active.indexOf(entry), 1);
    if (active.length === 0) stepping.loop = null;
  };
}

function steppingLoop(run: Run): unknown {
  const recorder = isListening ? null : active.filter((entry) => entry.recorder).at(-1)?.recorder;
  const stepper = new Stepper(pendingCall(), run, recorder?.observerFor(run) ?? null);
  for (;;) {
    const outcome = stepper.advance();
    if (outcome?.ok) return outcome.value;
    if (outcome) throw outcome.error;
  }
}
