import { expect } from "chai";
import { ArgumentError, condition, gen, handleCondition, invokeRestart, listRestarts } from "eff-vm";
import { pure, restart, run, UnknownRestartError, withRestarts } from "eff-vm";
import { formatTrace, trace } from "eff-vm/trace";
import { Amb, bothWays } from "../support/programs.js";

describe("restart", () => {
  const Bad = condition("Bad");
  const [Use, Skip] = [restart("use"), restart("skip")];
  const offering = (body) =>
    withRestarts(body, [Use.offer((a, b) => pure(a + b)), Skip.offer(() => pure("skipped"))]);

  it("runs its innermost offer on the arguments", () => {
    const body = offering(offering(Bad.signal()).map((x) => [x]));
    expect(run(handleCondition(Bad, body, () => invokeRestart(Use.of(), 1, 2)))).to.eql([3]);
  });
  it("is listed, and found, by its name", () => {
    expect(run(withRestarts(offering(listRestarts()), { outer: pure }))).to.eql(["use", "skip", "outer"]);
    expect(run(offering(invokeRestart("use", 1, 2)))).to.equal(3);
  });
  it("passes over any other restart of its name", () => {
    for (const others of [{ skip: pure }, [restart("skip").offer(pure)]]) {
      const body = withRestarts(invokeRestart(Skip), others);
      expect(run(offering(body))).to.equal("skipped");
      expect(() => run(body)).to.throw(UnknownRestartError, "That skip is another restart of the same name");
    }
  });
  it("is named when it is not on offer", () => {
    expect(() => run(offering(invokeRestart(restart("retry"))))).to.throw(
      UnknownRestartError,
      /"retry". On offer: use, skip.$/,
    );
  });
  it("restarts in each branch", () => {
    const choose = () => Amb.flip().flatMap((b) => (b ? invokeRestart(Use, 1, 1) : invokeRestart(Skip)));
    expect(run(bothWays(handleCondition(Bad, offering(Bad.signal()), choose)))).to.eql([2, "skipped"]);
  });
  it("is offered as the array was when withRestarts was called", () => {
    const offers = [Use.offer(pure)];
    const m = withRestarts(invokeRestart(Use, 1), offers);
    offers.pop();
    expect(run(m)).to.equal(1);
  });
  it("is traced as its name is", () => {
    const [byObject, byName] = [Skip, "skip"].map((wanted) =>
      formatTrace(trace(offering(invokeRestart(wanted)))),
    );
    expect(byObject).to.equal(byName).and.include('invokeRestart("skip")');
  });
  it("refuses a name that is no string, and an action that is no function", () => {
    expect(() => restart()).to.throw(ArgumentError, "The name of a restart");
    expect(() => Use.offer(pure(1))).to.throw(ArgumentError, "The action of a restart");
  });
});

describe("withRestarts", () => {
  it("runs its body when it has nothing to offer", () => {
    for (const none of [{}, [], Object.create(null)])
      expect(run(withRestarts(listRestarts(), none))).to.eql([]);
  });
  it("refuses what only looks empty, and what is not an offer", () => {
    class Restarts {
      use() {}
    }
    const Use = restart("use");
    const empties = [
      undefined,
      null,
      1,
      "",
      pure,
      new Map([["use", pure]]),
      new Restarts(),
      gen(function* () {}),
    ];
    for (const bad of [...empties, Use, [Use], Use.offer(pure), [Use.offer(pure), pure]])
      expect(() => withRestarts(pure(), bad)).to.throw(ArgumentError, "The restarts of withRestarts");
  });
});
