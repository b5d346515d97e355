import { expect } from "chai";
import { gen, interpret, pure, tryCatch } from "eff-vm";
import { explore, runConcurrent, simulate } from "eff-vm/concurrent";
import { CallError, CrashLog, isDown, receive, runProcesses } from "eff-vm/process";

export const BOOM = { kind: "error", error: "boom" };

export const system = (main, around = (body) => body) =>
  interpret(CrashLog, around(runProcesses(gen(main))), { report: () => pure(undefined) });

/** A test that `main` gives `expected` in order, shuffled and on the real clock. */
export const gives = (expected, main, around) => async () => {
  givesSimulated(expected, main, around)();
  expect(await runConcurrent(system(main, around))).to.deep.equal(expected);
};

export const givesSimulated = (expected, main, around) => () => {
  for (const seed of [undefined, 1, 2, 3, 4, 5, 6, 7, 8])
    expect(simulate(system(main, around), { seed }), `seed ${seed}`).to.deep.equal(expected);
};

/** The distinct results of every interleaving. None may fail or hang. */
export function outcomes(main) {
  const seen = new Set();
  for (const run of explore(system(main))) {
    if (!run.ok) throw run.error;
    seen.add(run.value);
  }
  return [...seen].sort();
}

/** The reply, or the kind of the failure. */
export const attempt = (call) =>
  tryCatch(call, (error) => {
    if (error instanceof CallError) return pure(error.reason.kind);
    throw error;
  });

export const nextDown = receive(isDown).map(({ reason }) => reason);
export const note = (log, entry) => pure(entry).map((value) => void log.push(value));
