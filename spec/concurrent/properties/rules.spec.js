// The five rules of docs/concurrency.md, over random programs. FIBER_RUNS=2000 makes a longer search.
import { expect } from "chai";
import { ensure, lazy, pure, tryCatch } from "eff-vm";
import { all, now, simulate, sleep, timeout, yieldNow } from "eff-vm/concurrent";
import { dice } from "../../compiler/random/dice.js";
import { act, inOrder, raise } from "../../support/fibers.js";
import { Boom, CANCELLERS, isExpected, program, WRAPPERS } from "./programs.js";

const runs = Number(globalThis.process?.env.FIBER_RUNS ?? 40);
const seeds = Array.from({ length: runs }, (_, seed) => seed);
const tolerating = (m) => tryCatch(m, (error) => (isExpected(error) ? pure() : raise(error)));

function logOf(make, options) {
  const log = [];
  simulate(tolerating(all([make((entry) => act(() => log.push(entry)))])), options);
  return log;
}

/** Calls `check` with the log of each way and time of cancelling `make`'s program. */
function cancellingEverywhere(make, seed, check) {
  let length = 0;
  logOf((note) =>
    ensure(
      make(note),
      now().map((time) => (length = time)),
    ),
  );
  for (const [how, cancelling] of Object.entries(CANCELLERS))
    for (let ms = 0; ms <= length + 1; ms++)
      for (let yields = 0; yields < (how === "timeout" ? 1 : 4); yields++)
        for (const options of [{}, { seed }])
          check(
            logOf((note) => cancelling(make(note), ms, yields), options),
            `seed ${seed}, ${how} at ${ms} + ${yields}`,
          );
}

describe("random fiber programs", () => {
  it("finish each finalizer, and do so while its helper still runs", () => {
    let helped = 0;
    for (const seed of seeds) {
      cancellingEverywhere(program(dice(seed)), seed, (log, where) => {
        for (const [index, entry] of log.entries()) {
          if (!entry.startsWith("enter")) continue;
          const label = entry.split(" ")[1];
          const [left, stopped] = [
            log.indexOf(`leave ${label}`, index),
            log.indexOf(`helper stops ${label}`, index),
          ];
          expect(left, `${where}: ${log}`).to.be.above(index);
          if (stopped >= 0) expect(stopped, `${where}: ${log}`).to.be.above(left);
          if (stopped >= 0) helped++;
        }
      });
    }
    expect(helped).to.be.above(runs);
  });

  it("let a sibling run and a timer fire, in a loop that never waits", () => {
    const names = [
      "all",
      "race",
      "timeout",
      "scope",
      "restartWhen",
      "retry",
      "ensure",
      "spawn",
      "background",
      "withCallback",
    ];
    for (const seed of seeds) {
      const { pick } = dice(seed);
      const round = [pick(names), pick(names)].reduce(
        (m, name) => WRAPPERS[name](m, pure()),
        WRAPPERS.timeout(pure()),
      );
      let [rounds, isOver] = [0, false];
      const loop = lazy(() => (isOver || ++rounds > 5000 ? pure() : round.flatMap(() => loop)));
      simulate(
        all([
          loop,
          inOrder(
            yieldNow(),
            sleep(0),
            act(() => (isOver = true)),
          ),
        ]),
      );
      expect(rounds, `seed ${seed}`).to.be.below(5000);
    }
  });

  it("keep a result that is ready, whatever is still cleaning up", () => {
    for (const seed of seeds.flatMap((each) => [each, each + runs, each + 2 * runs])) {
      const { pick, below } = dice(seed);
      const names = Array.from({ length: 1 + below(3) }, () => pick(Object.keys(WRAPPERS)));
      for (let ms = 0; ms < 12; ms++) {
        let isReady = false;
        const work = sleep(2).map(() => ((isReady = true), "result"));
        const outcome = simulate(
          timeout(
            ms,
            names.reduce((m, name) => WRAPPERS[name](m, sleep(3)), work),
          ),
          { seed },
        );
        expect(outcome, `${names} at ${ms}`).to.eql(
          isReady ? { ok: true, value: "result" } : { ok: false, error: "timeout" },
        );
      }
    }
  });

  it("report every failing finalizer of 20,000 fibers", () => {
    const failing = ensure(sleep(1000), raise(new Boom("close failed")));
    expect(() => simulate(timeout(5, all(Array(20_000).fill(failing)))))
      .to.throw(/and 19990 more/)
      .with.property("errors")
      .with.lengthOf(20_000);
  });
});
