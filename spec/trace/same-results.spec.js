import { expect } from "chai";
import * as library from "eff-vm";
import { all, race, simulate, sleep, yieldNow } from "eff-vm/concurrent";
import { trace, traceRuns } from "eff-vm/trace";
import fc from "fast-check";
import { traceOf } from "../model/interpreter.js";
import { programs } from "../model/programs.js";
import { referenceApi, TOO_LARGE } from "../model/reference.js";
import { inOrder, logged } from "../support/fibers.js";

const { ensure, gen, IO, runIO } = library;

async function traced(action) {
  let count = 0;
  const stop = traceRuns(() => count++);
  try {
    const result = await action();
    expect(count).to.be.above(0);
    return result;
  } finally {
    stop();
  }
}

function runByTrace(body, options) {
  const events = trace(body, options);
  for (;;) {
    const { done, value: outcome } = events.next();
    if (done && outcome.ok) return outcome.value;
    if (done) throw outcome.error;
  }
}

describe("results are the same traced or not", () => {
  it("for random programs", async () => {
    const reached = new Set();
    const reference = referenceApi((rule) => reached.add(rule));
    const agrees = async (program) => {
      traceOf(program, reference, "flatMap");
      fc.pre(!reached.delete(TOO_LARGE));
      for (const form of ["flatMap", "gen"]) {
        const expected = traceOf(program, library, form);
        expect(traceOf(program, { ...library, run: runByTrace }, form)).to.eql(expected);
        expect(await traced(() => traceOf(program, library, form))).to.eql(expected);
      }
    };
    await fc.assert(fc.asyncProperty(programs, agrees), { seed: 1, numRuns: 300 });
  }).timeout(30_000);

  it("for runIO", async () => {
    const body = gen(function* () {
      const n = yield* IO.promise(() => Promise.resolve(1));
      try {
        yield* IO.promise(() => Promise.reject(new Error("no")));
      } catch (error) {
        return [n, error.message];
      }
    });
    expect(await runIO(body)).to.eql([1, "no"]);
    expect(await traced(() => runIO(body))).to.eql([1, "no"]);
  });

  it("for fibers, under each seed", async () => {
    const body = logged((note) => {
      const worker = (name) =>
        ensure(inOrder(note(name), yieldNow(), sleep(1), note(name)), note(`/${name}`));
      return all([worker("a"), race([worker("b"), worker("c")])]).map(() => {});
    });
    const logs = () => Array.from({ length: 30 }, (_, seed) => simulate(body, { seed }).join(" "));
    expect(new Set(logs()).size).to.be.above(5);
    expect(await traced(logs)).to.eql(logs());
  });
});
