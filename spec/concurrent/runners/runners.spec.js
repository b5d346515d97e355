import { expect } from "chai";
import { ensure, IO, pure } from "eff-vm";
import {
  all,
  DeadlockError,
  ExplorationLimitError,
  explore,
  fork,
  gate,
  join,
  race,
  runConcurrent,
  runGate,
  scope,
  simulate,
  sleep,
  timeout,
  yieldNow,
} from "eff-vm/concurrent";
import { rejectionOf } from "../../support/failures.js";
import { act, after, everyResult, forever, inOrder, logged } from "../../support/fibers.js";
import fc from "fast-check";
import { execFileSync } from "node:child_process";

const twoByTwo = logged((note) =>
  all(["a", "b"].map((name) => inOrder(note(name), yieldNow(), note(name)))).map(() => {}),
).map((log) => log.join(""));
const ORDERS = ["aabb", "abab", "abba", "baab", "baba", "bbaa"];
const Gate = gate("Gate");

describe("simulate", () => {
  it("is first in, first out without a seed, and repeats a shuffle with one", () => {
    const shuffles = () => Array.from({ length: 100 }, (_, seed) => simulate(twoByTwo, { seed }));
    expect(simulate(twoByTwo)).to.equal("abab");
    expect(shuffles()).to.eql(shuffles());
    expect([...new Set(shuffles())]).to.have.members(ORDERS);
  });
  it("fires timers by time and then by age, whichever are removed", () => {
    const sleepers = fc.array(fc.tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 0, max: 20 })), {
      maxLength: 60,
      size: "max",
    });
    fc.assert(
      fc.property(sleepers, (pairs) => {
        const body = logged((note) =>
          all(pairs.map(([ms, limit], id) => timeout(limit + 0.5, inOrder(sleep(ms), note(id))))).map(
            () => {},
          ),
        );
        const woken = [...pairs.keys()].filter((id) => pairs[id][0] <= pairs[id][1]);
        expect(simulate(body)).to.eql(woken.sort((a, b) => pairs[a][0] - pairs[b][0]));
      }),
      { seed: 1 },
    );
  });
  it("does not keep a timer that is due behind a busy fiber", () => {
    let turns = 0;
    simulate(
      race([
        forever(
          inOrder(
            act(() => turns++),
            yieldNow(),
          ),
        ),
        sleep(0),
      ]),
    );
    expect(turns).to.be.below(5);
  });
  it("refuses a promise", () => {
    expect(() => simulate(IO.promise(async () => 1))).to.throw("runConcurrent");
  });
});

describe("explore", () => {
  it("finds every order, each with a schedule that replays it", () => {
    const exploration = explore(twoByTwo);
    for (const { value, schedule } of exploration) expect(simulate(twoByTwo, { schedule })).to.equal(value);
    expect(exploration.cutShort).to.equal(false);
    expect(everyResult(twoByTwo)).to.eql(ORDERS);
  });
  it("is lazy", () => {
    let runs = 0;
    explore(
      inOrder(
        act(() => runs++),
        twoByTwo,
      ),
    ).next();
    expect(runs).to.equal(1);
  });
  it("says when a bound has cut it short", () => {
    const total = [...explore(twoByTwo)].length;
    const bounded = (options) => {
      const exploration = explore(twoByTwo, options);
      return [[...exploration].length, exploration.cutShort];
    };
    expect(bounded({ maxRuns: total })).to.eql([total, false]);
    expect(bounded({ maxRuns: total - 1 })).to.eql([total - 1, true]);
    expect(bounded({ maxChoices: 1 })).to.eql([2, true]);
  });
  it("throws when a bound that nobody stated is reached", () => {
    expect(() => [...explore(all(Array(9).fill(pure(1))))]).to.throw(ExplorationLimitError);
  }).timeout(0);
});

for (const [name, runner] of [
  ["the virtual clock", async (body) => simulate(body)],
  ["the real clock", runConcurrent],
]) {
  describe(`on ${name}`, () => {
    for (const [kind, step] of Object.entries({
      yields: yieldNow(),
      "sleeps for no time": sleep(0),
      "yields and waits": all([yieldNow()]),
      polls: Gate.isOpen(),
    })) {
      it(`a timer fires beside a fiber that ${kind}`, async () => {
        expect((await runner(runGate(Gate, timeout(2, forever(step))))).ok).to.equal(false);
      }).timeout(0);
    }
    it("a delay beyond the range of setTimeout is not cut short", async () => {
      expect(await runner(race([after(2 ** 31 + 5, "long"), after(10, "short")]))).to.equal("short");
    });
    it("a deadlock says what each fiber waits for, after their finalizers", async () => {
      let isCleaned = false;
      const stuck = ensure(
        Gate.wait(),
        act(() => (isCleaned = true)),
      );
      const error = await rejectionOf(
        runner(runGate(Gate, scope(fork(stuck, { name: "porter" }).flatMap(join)))),
      );
      expect(error).to.be.instanceOf(DeadlockError);
      expect(error.message)
        .to.match(/deadlock/)
        .and.match(/main waits for porter/)
        .and.match(/porter waits for .*Gate/);
      expect(isCleaned).to.equal(true);
    });
  });
}

describe("runConcurrent", () => {
  it("overlaps promises", async () => {
    let release;
    const body = all([
      IO.promise(() => new Promise((resolve) => (release = resolve))),
      IO.promise(async () => release("a")),
    ]);
    expect(await runConcurrent(body)).to.eql(["a", undefined]);
  });
  it("lets I/O in beside busy fibers", async () => {
    const io = IO.promise(() => new Promise((resolve) => setTimeout(resolve, 1, "io")));
    for (const step of [yieldNow(), IO.promise(async () => {})])
      expect(await runConcurrent(race([forever(step), io]))).to.equal("io");
  });
  it("fires a promise's signal, runs finalizers and rejects when its own signal fires", async () => {
    const controller = new AbortController();
    const log = [];
    const pending = IO.promise(
      (signal) => new Promise(() => signal.addEventListener("abort", () => log.push("signal"))),
    );
    const body = all([
      ensure(
        pending,
        inOrder(
          sleep(1),
          act(() => log.push("cleaned")),
        ),
      ),
      IO.sync(() => controller.abort("why")),
    ]);
    expect(await rejectionOf(runConcurrent(body, { signal: controller.signal }))).to.equal("why");
    expect(log).to.eql(["signal", "cleaned"]);
  });
  it("leaves nothing that keeps Node alive, and overflows no timer", () => {
    const script = `
      import { IO } from "eff-vm";
      import { race, runConcurrent, sleep, timeout } from "eff-vm/concurrent";
      process.on("warning", ({ name }) => console.log(name));
      await runConcurrent(timeout(1e9, race([sleep(1e9), sleep(1)])));
      await runConcurrent(race([sleep(2 ** 40), IO.promise(() => new Promise((done) => setTimeout(done, 5)))]));
      await new Promise(setImmediate);
      console.log(process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length);`;
    expect(
      execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" }),
    ).to.equal("0\n");
  }).timeout(0);
});
