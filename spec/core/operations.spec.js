import { expect } from "chai";
import {
  ArgumentError,
  copyEffect,
  DeadClauseError,
  effect,
  error,
  handle,
  intercept,
  interceptAll,
  operationsOf,
  pure,
  reader,
  run,
  runError,
  runReader,
  state,
  tryCatch,
} from "eff-vm";
import { Amb, answering, Ask, both, bothWays, Op, throwing } from "../support/programs.js";

describe("operationsOf", () => {
  const makeDoor = () =>
    effect("Door", ["open", "close", "1"], (self) => ({ slam: () => self.open().flatMap(self.close) }));

  it("lists the operations in order, without the helpers", () => {
    expect(operationsOf(makeDoor())).to.deep.equal(["open", "close", "1"]);
    expect(operationsOf(state("Count"))).to.deep.equal(["get", "put"]);
    expect(operationsOf(copyEffect(makeDoor(), "Gate"))).to.deep.equal(["open", "close", "1"]);
    expect(operationsOf(effect("Nothing", []))).to.deep.equal([]);
  });

  it("gives a list of the caller's own", () => {
    const Door = makeDoor();
    operationsOf(Door).reverse().pop();
    expect(operationsOf(Door)).to.deep.equal(["open", "close", "1"]);
  });

  it("refuses what is no effect", () => {
    for (const wrong of [undefined, null, "Door", {}, state, makeDoor().open()]) {
      expect(() => operationsOf(wrong)).to.throw(ArgumentError, /first argument of operationsOf.*an effect/);
    }
  });
});

describe("interceptAll", () => {
  const [Size, Fail] = [reader("Size"), error("Fail")];
  const double = (n) => n * 2;
  let seen;
  beforeEach(() => (seen = []));
  const logged = (effect, body) =>
    interceptAll(effect, body, (call, forward) => {
      seen.push(`${call.effect}.${call.operation}`);
      return forward.map((result) => (seen.push(result), result));
    });

  it("sees the operations in nested scopes, which keep the handlers of their site", () => {
    const scoped = Size.local(double, Size.local(double, both(Size.ask(), Ask.ask())));
    const body = answering("inner", both(scoped, Size.ask()));
    expect(run(answering("outer", runReader(Size, 3, logged(Size, body))))).to.deep.equal([[12, "inner"], 3]);
    expect(seen).to.deep.equal([
      "Size.local",
      "Size.local",
      "Size.ask",
      12,
      [12, "inner"],
      [12, "inner"],
      "Size.ask",
      3,
    ]);
  });

  it("sees the operations of a catch and of its catcher", () => {
    const body = Fail.catch(Fail.throw("a"), (why) => Ask.ask().flatMap((more) => Fail.throw(why + more)));
    expect(run(runError(Fail, logged(Fail, answering("b", body))))).to.deep.equal({ ok: false, error: "ab" });
    expect(seen).to.deep.equal(["Fail.catch", "Fail.throw", "Fail.throw"]);
  });

  it("stacks, and is resumed many times", () => {
    const body = Size.local(double, both(Amb.flip(), Size.ask()));
    expect(run(bothWays(logged(Amb, runReader(Size, 1, logged(Size, logged(Size, body))))))).to.deep.equal([
      [true, 2],
      [false, 2],
    ]);
    expect(seen.filter((entry) => entry === "Size.ask")).to.have.length(4);
  });

  it("mixes with intercept, in a scope that is given as a plain function", () => {
    const Lock = effect("Lock", ["hold", "check"]);
    const clauses = { hold: (h, f) => h.locally(f()), check: () => Ask.ask() };
    const body = answering(
      "site",
      Lock.hold(() => both(Ask.ask(), Lock.check())),
    );
    const layered = logged(Lock, intercept(Lock, logged(Lock, body), {}));
    expect(run(answering("top", handle(Lock, layered, clauses)))).to.deep.equal(["site", "top"]);
    expect(seen.slice(0, 4)).to.deep.equal(["Lock.hold", "Lock.hold", "Lock.check", "Lock.check"]);
  });

  it("mocks an effect that has no handler", () => {
    expect(run(interceptAll(Op, Op.op(1, 2), (call) => pure(call)))).to.deep.equal({
      effect: "Op",
      operation: "op",
      args: [1, 2],
    });
  });

  it("can forward again after an exception", () => {
    let tries = 0;
    const retrying = interceptAll(Op, Op.op(5), (_, forward) => tryCatch(forward, () => forward));
    expect(
      run(handle(Op, retrying, { op: (_, n) => (++tries < 2 ? throwing("busy") : pure(n + tries)) })),
    ).to.equal(7);
  });

  it("lets the next handler reach the site, but not by the clause's own operations", () => {
    const Own = effect("Own", ["op"]);
    const atSite = { op: (h) => h.locally(Ask.ask()) };
    const spied = interceptAll(Op, answering("site", Op.op()), (_, forward) => both(forward, Own.op()));
    const program = handle(Own, handle(Op, answering("clause", spied), atSite), atSite);
    expect(run(program)).to.deep.equal(["site", "clause"]);
  });

  it("refuses a forward after its clause has ended, and bad arguments", () => {
    const escaped = interceptAll(Op, Op.op(), (_, forward) => pure(forward)).flatMap((forward) => forward);
    expect(() => run(escaped)).to.throw(DeadClauseError);
    expect(() => interceptAll({}, pure(), pure)).to.throw(ArgumentError, "first argument of interceptAll");
    expect(() => interceptAll(Op, 1, pure)).to.throw("body of interceptAll");
    expect(() => interceptAll(Op, pure(), {})).to.throw(ArgumentError, "clause of interceptAll");
  });
});
