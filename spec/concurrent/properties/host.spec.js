// What the real runner owes to its host.
import { expect } from "chai";
import { ensure, gen, IO, lazy, pure, runIO, tryCatch } from "eff-vm";
import {
  all,
  background,
  now,
  queue,
  runConcurrent,
  runQueue,
  simulate,
  sleep,
  timeout,
  withCallback,
  yieldNow,
} from "eff-vm/concurrent";
import { runProcesses, spawn } from "eff-vm/process";
import { AsyncLocalStorage } from "node:async_hooks";
import { getEventListeners } from "node:events";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { dice } from "../../compiler/random/dice.js";
import { rejectionOf } from "../../support/failures.js";
import { act, inOrder, raise } from "../../support/fibers.js";
import { Boom, isExpected, program } from "./programs.js";

const tolerating = (m) => tryCatch(all([m]), (error) => (isExpected(error) ? pure() : raise(error)));
const aTurn = () => new Promise(setImmediate);

describe("a fiber's AsyncLocalStorage store", () => {
  const storage = new AsyncLocalStorage();
  after(() => storage.disable());

  it("is that of its run or its callback's call, in random programs that are cancelled at random", async () => {
    const seen = [];
    const request = (seed) => {
      const note = () => act(() => seen.push([seed, storage.getStore()]));
      return inOrder(tolerating(timeout(seed % 12, program(dice(seed))(note))), note());
    };
    const seeds = [...Array(60).keys()];
    const own = act(() => seen.push(["run", storage.getStore()]));
    const calling = (callback) =>
      IO.promise(() => Promise.all(seeds.map((seed) => storage.run(seed, callback, seed))));
    await storage.run("run", () =>
      runConcurrent(
        inOrder(
          withCallback(request, (callback) => inOrder(calling(callback), own)),
          own,
        ),
      ),
    );
    expect(seen.length).to.be.above(120);
    expect(seen.filter(([started, store]) => started !== store)).to.eql([]);
  });

  it("is its own again after a callback has been the last to end, or has failed", async () => {
    for (const f of [() => ensure(sleep(1000), sleep(1)), () => raise(new Boom())]) {
      const calling = withCallback(f, (callback) =>
        inOrder(
          act(() => storage.run("call", callback)),
          sleep(1),
        ),
      );
      const store = tolerating(calling).map(() => storage.getStore());
      expect(await storage.run("run", () => runConcurrent(store))).to.equal("run");
    }
  });
});

describe("a callback's promise", () => {
  it("carries its fiber's error", async () => {
    const error = new Boom();
    let promise;
    const calling = withCallback(
      () => raise(error),
      (callback) =>
        inOrder(
          act(() => (promise = callback())),
          sleep(1000),
        ),
    );
    expect([await rejectionOf(runConcurrent(calling)), await rejectionOf(promise)]).to.eql([error, error]);
  });
});

for (const runner of [runIO, runConcurrent]) {
  describe(`the signal of ${runner.name}`, () => {
    it("has one listener for any number of runs, and gives each its reason", async () => {
      const controller = new AbortController();
      const signals = [];
      const waiting = IO.promise((signal) => new Promise(() => signals.push(signal)));
      const runs = Array.from({ length: 50 }, () =>
        rejectionOf(runner(waiting, { signal: controller.signal })),
      );
      expect(getEventListeners(controller.signal, "abort")).to.have.lengthOf(1);
      controller.abort("why");
      expect([...(await Promise.all(runs)), ...signals.map(({ reason }) => reason)]).to.eql(
        Array(100).fill("why"),
      );
      expect(getEventListeners(controller.signal, "abort")).to.be.empty;
    });
  });
}

describe("the event loop", () => {
  const Jobs = queue("Jobs");
  const relay = (isOver) => lazy(() => (isOver() ? pure() : spawn(relay(isOver))));
  const loopOf = (round) => (isOver) =>
    lazy(function again() {
      return isOver() ? pure() : round.flatMap(again);
    });
  const burn = act(() => {
    for (const end = performance.now() + 10; performance.now() < end;);
  });
  const loops = {
    "settled promises under runIO": [runIO, loopOf(IO.promise(async () => {})), 5_000_000],
    "a loop of background": [runConcurrent, loopOf(background(sleep(1000), pure())), 5_000_000],
    "a relay of spawns": [
      runConcurrent,
      (isOver) => runProcesses(inOrder(relay(isOver), loopOf(yieldNow())(isOver))),
      5_000_000,
    ],
    "slow turns": [runConcurrent, loopOf(inOrder(burn, yieldNow())), 4],
    "slow operations": [
      runConcurrent,
      (isOver) => runQueue(Jobs, {}, loopOf(inOrder(burn, Jobs.tryRead()))(isOver)),
      4,
    ],
  };
  for (const [name, [runner, loop, most]] of Object.entries(loops)) {
    it(`turns under ${name}`, async () => {
      let [rounds, hasFired] = [0, false];
      setTimeout(() => (hasFired = true), 0);
      await runner(loop(() => hasFired || ++rounds > most));
      expect(hasFired).to.equal(true);
    });
  }
});

describe("fake timers", () => {
  const real = { setTimeout, clearTimeout };
  let [time, timers] = [0, new Set()];
  beforeEach(() => {
    globalThis.setTimeout = (f, ms) => [...timers.add({ f, at: time + ms })].at(-1);
    globalThis.clearTimeout = (timer) => timers.delete(timer);
  });
  afterEach(() => Object.assign(globalThis, real));

  /** On a busy machine a run may use up its slice at any step, and go on only in a later turn of the event loop. */
  async function settle() {
    for (let turns = 0; turns < 10; turns++) await aTurn();
  }

  async function tick(ms) {
    await settle();
    for (const end = time + ms; time < end;) {
      time++;
      for (const timer of timers) if (timer.at <= time && timers.delete(timer)) timer.f();
    }
    await settle();
  }

  it("time each of several sleeps from its own start", async () => {
    const log = [];
    let start;
    const later = inOrder(
      IO.promise(() => new Promise((resolve) => (start = resolve))),
      sleep(1200),
    );
    const running = runConcurrent(
      all([sleep(1000), sleep(1500), later].map((m, index) => m.map(() => log.push(index)))),
    );
    await tick(900);
    start();
    await tick(1199);
    expect(log).to.eql([0, 1]);
    await tick(1);
    await running;
  });

  it("end each sleep when they have been put forward by its delay", async () => {
    const log = [];
    const sleeper = gen(function* () {
      const start = yield* now();
      for (const ms of [60_000, 1]) {
        yield* sleep(ms);
        log.push((yield* now()) - start >= 60_000);
      }
    });
    const running = runConcurrent(sleeper);
    await tick(50_000);
    expect(log).to.eql([]);
    await tick(10_000);
    await tick(1);
    await running;
    expect(log).to.eql([true, true]);
  });
});

describe("a long run", () => {
  it("stays flat over random programs", function () {
    if (process.versions.bun) this.skip();
    setFlagsFromString("--expose-gc");
    const collect = runInNewContext("gc");
    // The promises of callbacks cannot be let go until a simulation has ended. The soak benchmark covers them.
    const programs = [...Array(50).keys()].map((seed) =>
      tolerating(
        timeout(
          seed % 7,
          program(dice(seed), "withCallback")(() => pure()),
        ),
      ),
    );
    const rounds = (n) =>
      lazy(() => (n === 0 ? pure() : programs[n % programs.length].flatMap(() => rounds(n - 1))));
    const heap = lazy(() => (collect(), pure(getHeapStatistics().used_heap_size)));
    const growth = inOrder(rounds(10_000), heap).flatMap((before) =>
      inOrder(rounds(20_000), heap).map((after) => after - before),
    );
    expect(simulate(growth) / 20_000).to.be.below(40);
  });
});
