import { expect } from "chai";
import { BareYieldError, OneShotError, run } from "eff-vm";
import { traceRuns } from "eff-vm/trace";
import { compiled, native } from "../compiler/load.js";
import { thrownBy } from "../support/failures.js";
import { bothWays } from "../support/programs.js";

const INTERNAL_NAMES = /uncompiledGenerator|delegateTo|delegateStep|\$\d/;

const calling = (helper) =>
  compiled("return gen(function* caller() { return [yield* helper()]; });", { helper });

const flips = native("return function* flips() { return yield* Amb.flip(); };");

describe("a generator object under a compiled yield*", () => {
  it("is a OneShotError the second time, which names the caller and says what the compiler takes", () => {
    const error = thrownBy(() => run(bothWays(calling(flips))));
    expect(error).to.be.instanceOf(OneShotError);
    expect(error.message).to.match(
      /under caller .*did not see.*a module that the loader or the plugin reads/,
    );
    expect(error.message).not.to.match(INTERNAL_NAMES).and.not.to.include("eff-vm/register");
  });

  it("names no caller that has left no frame", () => {
    const m = compiled("return gen(function* caller() { return yield* flips(); });", { flips });
    expect(() => run(bothWays(m))).to.throw(OneShotError, /^A generator was resumed twice/);
  });

  it("has no internal name in a BareYieldError", () => {
    const error = thrownBy(() =>
      run(
        calling(function* () {
          yield 1;
        }),
      ),
    );
    expect(error).to.be.instanceOf(BareYieldError);
    expect(error.message).to.include("compiled code ran by yield*").and.not.to.match(INTERNAL_NAMES);
  });

  it("has no internal name in a trace or an error's chain", () => {
    const events = [];
    const stop = traceRuns((event) => events.push(event));
    const error = thrownBy(() => run(bothWays(calling(flips))));
    stop();
    const names = events.flatMap(({ stack }) => stack?.segments ?? []).flatMap(({ frames }) => frames);
    expect(names.map(({ name }) => name)).to.include.members(["function*", "caller"]);
    expect(JSON.stringify(events)).not.to.match(INTERNAL_NAMES);
    const chain = error.stack.split("\n    through ").slice(1).join();
    expect(chain).to.include("function*").and.not.to.match(INTERNAL_NAMES);
  });
});
