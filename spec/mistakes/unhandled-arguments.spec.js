import { expect } from "chai";
import { effect, gen, interpret, pure, run, UnhandledOperationError } from "eff-vm";

describe("the message of an unhandled operation", () => {
  const Op = effect("Op", ["op"]);
  function callIn(m) {
    try {
      run(m);
    } catch (error) {
      expect(error).to.be.instanceOf(UnhandledOperationError);
      return /^Unhandled operation (.*)\. Handlers in scope/.exec(error.message)[1];
    }
  }
  const shown = (...args) => callIn(Op.op(...args));

  it("shows any number of arguments", () => {
    expect([shown(), shown("a"), shown(1, undefined), shown(1, null, true, Symbol("s"))]).to.eql([
      "Op.op",
      'Op.op("a")',
      "Op.op(1, undefined)",
      "Op.op(1, null, true, Symbol(s))",
    ]);
  });
  it("shows those sent by a generator, and by a clause that forwards", () => {
    const sends = gen(function* () {
      yield* Op.op(1, 2);
    });
    expect(callIn(sends)).to.equal("Op.op(1, 2)");
    expect(callIn(interpret(Op, Op.op(1), { op: (n) => Op.op(n + 1) }))).to.equal("Op.op(2)");
  });
  it("shows objects, errors and computations", () => {
    expect(shown({ line: 7, near: ["a", {}] }, new Error("boom"), pure(1), () => {})).to.equal(
      'Op.op({ line: 7, near: ["a", …] }, { message: "boom" }, pure(1), …)',
    );
  });
  it("runs no getter or conversion", () => {
    let calls = 0;
    const count = () => calls++;
    const array = Object.defineProperty([0], 0, { get: count });
    const object = Object.defineProperties(
      { toString: count },
      { x: { get: count, enumerable: true }, [Symbol.toStringTag]: { get: count } },
    );
    expect(shown(array, object, pure(array))).to.equal("Op.op([…], { toString: …, x: … }, pure([…]))");
    expect(calls).to.equal(0);
  });
  it("survives a revoked proxy, a cycle and an object with no prototype", () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const cycle = Object.create(null);
    cycle.self = cycle;
    expect([shown(proxy), shown(cycle)]).to.eql(["Op.op(…)", "Op.op({ self: { self: … } })"]);
  });
  it("is short, however large they are", () => {
    const long = "x".repeat(1e5);
    for (const large of [long, [...long], { ...[...long] }, { [long]: 1 }, new Uint8Array(1e7), 10n ** 999n])
      expect(shown(large).length).to.be.below(320);
    expect(shown(...Array(1000).fill(long)).length).to.be.below(320);
    expect(shown(long, "next")).to.include('…", "next")');
  });
});
