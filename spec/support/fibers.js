import { effect, ensure, gen, handle, lazy, pure } from "eff-vm";
import { cancel, explore, fork, scope, sleep, yieldNow } from "eff-vm/concurrent";

export const act = (action) => lazy(() => pure(void action()));
export const raise = (error) =>
  lazy(() => {
    throw error;
  });
export const inOrder = (...steps) => steps.reduce((before, step) => before.flatMap(() => step));
export const after = (ms, value) => sleep(ms).map(() => value);
export const forever = (step) => step.flatMap(() => forever(step));
export const untilCancelled = (finalizer) => ensure(sleep(Infinity), finalizer);

export const Stop = effect("Stop", ["stop"]);
export const stoppable = (body) => handle(Stop, body, { stop: (h, result) => h.abort(result) });

/** Gives `body` a fresh log on each run, and gives the log with the body's result as its last entry. */
export const logged = (body) =>
  lazy(() => {
    const log = [];
    return body((entry) => act(() => log.push(entry))).map((value) =>
      value === undefined ? log : [...log, value],
    );
  });

/** The distinct results of every interleaving, as sorted text. A failure of any is thrown. */
export function everyResult(body) {
  const results = new Set();
  for (const outcome of explore(body)) {
    if (!outcome.ok) throw outcome.error;
    results.add(String(outcome.value));
  }
  return [...results].sort();
}

/** The distinct logs of `body` when it is cancelled at each point at which it can be, and before it starts. */
export const cancelledEverywhere = (body) =>
  everyResult(
    logged((note) =>
      scope(
        gen(function* () {
          const fiber = yield* fork(body(note));
          yield* yieldNow();
          yield* cancel(fiber);
        }),
      ),
    ),
  );
