import { expect } from "chai";
import { lazy, pure } from "eff-vm";
import { cancel, explore, fork, race, scope, simulate, sleep, timeout, yieldNow } from "eff-vm/concurrent";

export const act = (f) => lazy(() => pure(f()));
export const inTurn = (...steps) => steps.reduce((before, step) => before.flatMap(() => step));
export const after = (ms, body) => inTurn(sleep(ms), body);

/** Checks the first interleavings in order, and seeded ones, which differ early. */
export function always(program, check) {
  for (const outcome of explore(program, { maxRuns: 150 })) {
    if (!outcome.ok) throw outcome.error;
    check(outcome.value);
  }
  for (let seed = 0; seed < 100; seed++) check(simulate(program, { seed }));
}

export const alwaysGives = (program, expected) =>
  always(program, (value) => expect(value).to.deep.equal(expected));

/** Ways to cut `wait` short, at the time 1. Each calls `report` only if it tells its caller that the wait succeeded. */
export const interruptions = {
  timeout: (wait, report) => timeout(1, after(1, wait)).map((result) => result.ok && report(result.value)),
  "timeout while parked": (wait, report) =>
    timeout(1, wait).map((result) => result.ok && report(result.value)),
  race: (wait, report) =>
    race([wait.map((value) => ({ value })), after(1, yieldNow())]).map((won) => won && report(won.value)),
  cancel: (wait, report) => scope(fork(wait.map(report)).flatMap((fiber) => after(1, cancel(fiber)))),
};
