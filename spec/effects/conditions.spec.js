import { expect } from "chai";
import {
  ArgumentError,
  condition,
  ensure,
  handle,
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
  it("hides the restarts of a sender from any other clause, and from a handler that it signals", () => {
    const seen = (clause) => {
      const body = withRestarts(handle(Amb, offering(Amb.flip()), { flip: clause }), { outer: pure });
      return run(handleCondition(Bad, body, listRestarts));
    };
    expect(seen(() => listRestarts())).to.eql(["outer"]);
    expect(seen(() => Bad.signal())).to.eql(["outer"]);
    expect(seen((h) => h.locally(Bad.signal()))).to.eql(["use", "skip", "outer"]);
  });
  it("runs a restart outside its own offer, after the finalizers", () => {
    const { events, note } = journal();
    const use = () => seq(note("restart"), listRestarts());
    const body = withRestarts(ensure(invokeRestart("use"), note("unwound")), { use });
    expect(run(withRestarts(body, { outer: pure }))).to.eql(["outer"]);
    expect(events).to.eql(["unwound", "restart"]);
  });
  it("offers the restarts as they were when it was called", () => {
    const restarts = { use: pure };
    const m = withRestarts(invokeRestart("use", 1), restarts);
    restarts.use = () => pure("changed");
    expect(run(m)).to.equal(1);
  });
  it("refuses a restart that is no function", () => {
    expect(() => withRestarts(pure(), { use: pure, skip: 0 })).to.throw(ArgumentError, "each restart");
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
