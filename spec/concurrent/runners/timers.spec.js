import { expect } from "chai";
import { all, runConcurrent, sleep } from "eff-vm/concurrent";
import { execFileSync } from "node:child_process";

describe("a wrapper of setTimeout", () => {
  const real = { setTimeout, clearTimeout };
  afterEach(() => Object.assign(globalThis, real));

  const wrappers = {
    "gives the host's timer": { setTimeout: (f, ms) => real.setTimeout(() => f(), ms) },
    "gives an object of its own": {
      setTimeout: (f, ms) => ({ timer: real.setTimeout(f, ms) }),
      clearTimeout: (task) => real.clearTimeout(task?.timer),
    },
    "is a proxy": { setTimeout: new Proxy(real.setTimeout, {}) },
  };
  for (const [name, wrapper] of Object.entries(wrappers))
    it(`that ${name} ends no sleep early`, async () => {
      Object.assign(globalThis, wrapper);
      for (let round = 0; round < 5; round++) {
        const start = performance.now();
        const sleeps = [1, 1.4, 2.4, 3.4].map((ms) => sleep(ms).map(() => performance.now() - start - ms));
        // The clock is a large number, which rounds by less than this.
        expect(Math.min(...(await runConcurrent(all(sleeps))))).to.be.above(-0.001);
      }
    });
});

describe("in a process of its own", () => {
  function outputOf(source) {
    const args = ["--no-warnings", "--input-type=module", "--eval", source];
    return execFileSync(process.execPath, args, { encoding: "utf8", timeout: 20_000 }).trim();
  }
  before(function () {
    if (process.versions.bun) this.skip();
  });

  it("the fake timers of node:test end each sleep on time, even under a wrapper", () => {
    const source = `
      import { mock } from "node:test";
      import { all, runConcurrent, sleep } from "eff-vm/concurrent";
      mock.timers.enable({ apis: ["setTimeout"] });
      const fake = setTimeout;
      globalThis.setTimeout = (f, ms) => fake(f, ms);
      const log = [];
      runConcurrent(all([1, 60_000].map((ms) => sleep(ms).map(() => log.push("slept")))));
      // On a slow machine the run yields to the event loop now and then.
      const settle = async () => { for (let turn = 0; turn < 20; turn++) await new Promise(setImmediate); };
      await settle();
      for (const ms of [1, 59_998, 1]) {
        log.push(ms);
        mock.timers.tick(ms);
        await settle();
      }
      console.log(log.join());`;
    expect(outputOf(source)).to.equal("1,slept,59998,1,slept");
  });

  it("a busy fiber with no setImmediate sets no timer, lets timers run, and lets the process end", () => {
    const source = `
      const real = setTimeout;
      let [timers, rings] = [0, 0];
      delete globalThis.setImmediate;
      globalThis.setTimeout = (f, ms) => (timers++, real(f, ms));
      const { pure } = await import("eff-vm");
      const { runConcurrent, yieldNow } = await import("eff-vm/concurrent");
      const ring = () => ++rings < 3 && real(ring, 1);
      real(ring, 1);
      const busy = yieldNow().flatMap(() => (rings < 3 ? busy : pure()));
      await runConcurrent(busy);
      console.log(timers, rings);`;
    expect(outputOf(source)).to.equal("0 3");
  });
});
