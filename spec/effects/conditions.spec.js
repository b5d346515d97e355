import { expect } from "chai";
import {
  condition,
  ensure,
  handleCondition,
  invokeRestart,
  lazy,
  listRestarts,
  pure,
  run,
  UnknownRestartError,
  withRestarts,
} from "eff-vm";
import { Amb, bothWays, journal, seq } from "../support/programs.js";

describe("conditions", () => {
  const Bad = condition("Bad");
  const offering = (body) => withRestarts(body, { use: pure, skip: () => pure("skipped") });

  it("resumes with a reply", () => {
    expect(
      run(
        handleCondition(
          Bad,
          Bad.signal(1).map((x) => x * 10),
          (n) => pure(n + 1),
        ),
      ),
    ).to.equal(20);
  });
  it("runs the handler before anything unwinds", () => {
    const { events, note } = journal();
    const m = handleCondition(Bad, ensure(Bad.signal(), note("unwound")), (_, unwind) =>
      seq(note("handler"), unwind(7)),
    );
    expect(run(m)).to.equal(7);
    expect(events).to.eql(["handler", "unwound"]);
  });
  it("invokes the innermost restart of a name, after a decline", () => {
    const body = offering(offering(Bad.signal(1)).map((x) => [x]));
    expect(
      run(handleCondition(Bad, handleCondition(Bad, body, Bad.signal), (n) => invokeRestart("use", n))),
    ).to.eql([1]);
  });
  it("offers the restarts that a declining handler adds", () => {
    const inner = handleCondition(Bad, offering(Bad.signal()), () =>
      withRestarts(Bad.signal(), { own: pure }),
    );
    expect(run(handleCondition(Bad, inner, listRestarts))).to.eql(["own", "use", "skip"]);
  });
  it("lists those on offer for an unknown restart", () => {
    expect(() => run(offering(invokeRestart("toString")))).to.throw(UnknownRestartError, "use, skip");
    expect(() => run(invokeRestart("use"))).to.throw(UnknownRestartError, "none");
  });
  it("restarts in each branch of a handler that chooses", () => {
    const choose = () => Amb.flip().flatMap((b) => invokeRestart(b ? "use" : "skip", 1));
    expect(run(bothWays(handleCondition(Bad, offering(Bad.signal()), choose)))).to.eql([1, "skipped"]);
  });
  it("restarts at each of 50,000 levels", () => {
    const nest = (n) =>
      n === 0 ? pure(0) : offering(lazy(() => nest(n - 1)).flatMap((x) => invokeRestart("use", x + 1)));
    expect(run(nest(5e4))).to.equal(5e4);
  });
  it("declines through 50,000 handlers", () => {
    const nest = (n) =>
      n === 0
        ? offering(Bad.signal(0))
        : handleCondition(
            Bad,
            lazy(() => nest(n - 1)),
            (x) => Bad.signal(x + 1),
          );
    expect(run(handleCondition(Bad, nest(5e4), (x) => invokeRestart("use", x)))).to.equal(5e4);
  });
});
