import type { Eff } from "../machine/eff.js";
import {
  badArgument,
  noteUnknownOptions,
  requireFunction,
  RUN_OPTIONS,
} from "../machine/diagnostics/checks.js";
import { Pacer } from "../support/event-loop.js";
import { cancelledByAborts } from "./abort-targets.js";
import { pure } from "./combinators.js";
import { effect, withFix } from "./effect.js";
import { Computation, execute } from "../machine/kernel/computation.js";
import { abortStep } from "../machine/kernel/primitives.js";
import { PausingRun } from "../machine/pausing.js";
import type { Run } from "../machine/runs.js";
import { isInFinalizer, segmentsOf } from "../machine/walks.js";
import { handle } from "./handle.js";
import { newRun, type RunOptions } from "./run.js";
import type { Effect } from "./types.js";
import { begin, CancellableWaits, CANCELLED, controllerFor, type Start } from "./waits.js";
import { resumingOnce } from "../support/one-shot.js";
import type { NoHandler } from "./types.js";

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

/** How far a run has got, or `null` if it is cancelled. They are classes so that a trace can tell them from a result. */
type Progress = Finished | Waiting | null;

export class Finished {
  readonly done = true;

  constructor(readonly value: unknown) {}
}

export class Waiting {
  readonly done = false;

  constructor(
    readonly value: Start,
    readonly resume: unknown,
  ) {}
}

const finished = /* @__PURE__ */ cancelledByAborts(
  /* @__PURE__ */ resumingOnce((value: unknown) => pure<Progress>(new Finished(value))),
);

function untilWait(body: Eff<unknown, IO>, run: Run): PausingRun {
  const handled = handle(IO, body, finished, {
    sync: (_h, action) => pure(requireFunction(action, "The argument of IO.sync")()),
    promise: (h, start) => h.control((k) => pure<Progress>(new Waiting(start, k))),
  });
  return new PausingRun(handled, IO.promise, true, run);
}

/** For `k.continueWith`, which runs it under the `locally` of the clause that has waited. */
const abortRun = /* @__PURE__ */ new Computation((top, room) =>
  execute(top, room, new Computation(abortStep, top.subject, null)),
);

/** Runs a computation that may use `IO`. */
export async function runIO<A, E extends unknown = never>(
  body: Eff<A, IO | NoHandler<E, IO>>,
  options: RunIOOptions = {},
): Promise<A> {
  noteUnknownOptions(options, RUN_IO_OPTIONS);
  const run = newRun(options);
  const signal = requireSignal(options.signal);
  signal?.throwIfAborted();
  const program = untilWait(body, run);
  // eslint-disable-next-line no-useless-assignment -- a parameter lives as long as the call, and this may be a resumption
  body = abortRun;
  const waits = signal && new CancellableWaits(signal, () => !isInFinalizer(segmentsOf(program.captured())));
  try {
    program.proceed();
    for (const pacer = new Pacer(); !program.isDone;) {
      let answer;
      let hasFailed = false;
      try {
        const start = program.value as Start;
        answer = await (waits ? waits.wait(start) : begin(start, controllerFor(start)));
      } catch (error) {
        answer = error;
        hasFailed = true;
      }
      // After the wait, because `start` may have to listen for an event before anything else can run.
      const pause = pacer.pause();
      if (pause !== null) await pause;
      if (hasFailed || answer === CANCELLED) {
        program.plan(hasFailed ? program.k.throw(answer) : program.k.continueWith(abortRun));
        program.proceed();
      } else program.resume(answer);
    }
  } finally {
    waits?.close();
  }
  if (signal?.aborted) throw signal.reason;
  // As in `run`, a value crosses from the untyped machine back to its type.
  return program.value as A;
}

export function requireSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal === undefined || typeof signal?.addEventListener === "function") return signal;
  throw badArgument("signal", "an AbortSignal", signal);
}
