import { expect } from "chai";
import fc from "fast-check";
import {
  ensure,
  error,
  evalState,
  execState,
  gen,
  interpret,
  mask,
  NonDet,
  pure,
  run,
  runError,
  runNonDetAll,
  runState,
  runStatePassing,
  state,
  tryCatch,
} from "eff-vm";
import { both, seq, throwing } from "../support/programs.js";

const Count = state("Count").of();

describe("State", () => {
  const program = gen(function* () {
    const first = yield* Count.get();
    yield* Count.put(first + 1);
    yield* Count.modify((n) => n * 10);
    return [first, yield* Count.gets(String)];
  });

  it("gives the result, the last state, or both", () => {
    expect(run(runState(Count, 1, program))).to.eql({ value: [1, "20"], state: 20 });
    expect(run(runStatePassing(Count, 1, program))).to.eql({ value: [1, "20"], state: 20 });
    expect(run(evalState(Count, 1, program))).to.eql([1, "20"]);
    expect(run(execState(Count, 1, program))).to.equal(20);
  });

  it("is the same effect after of", () => {
    expect(Count.of()).to.equal(Count);
  });

  it("gives undefined from put and modify", () => {
    expect(
      run(
        evalState(
          Count,
          0,
          both(
            Count.put(1),
            Count.modify((n) => n),
          ),
        ),
      ),
    ).to.eql([undefined, undefined]);
  });

  it("holds any value", () => {
    for (const value of [undefined, null, () => 1, pure(1)]) {
      expect(run(evalState(Count, value, Count.get()))).to.equal(value);
      expect(run(execState(Count, 0, Count.put(value)))).to.equal(value);
    }
  });

  it("keeps two states apart, and two handlers of one", () => {
    const Other = state("Count");
    const body = seq(Count.put("inner"), Other.put("other"), mask(Count, Count.put("outer")));
    expect(run(runState(Count, 0, runState(Other, 0, execState(Count, 0, body))))).to.eql({
      value: { value: "inner", state: "other" },
      state: "outer",
    });
  });

  it("can be reinterpreted by get and put alone", () => {
    const Pair = state("Pair");
    const first = interpret(Count, program, {
      get: () => Pair.gets(([a]) => a),
      put: (a) => Pair.modify(([, b]) => [a, b]),
    });
    expect(run(execState(Pair, [1, "kept"], first))).to.eql([20, "kept"]);
  });
});

describe("runState and runStatePassing", () => {
  const Fail = error("Fail");
  const digit = fc.integer({ min: 0, max: 9 });
  const { tree } = fc.letrec((tie) => {
    const node = (tag, ...parts) => fc.tuple(fc.constant(tag), ...parts);
    const sub = tie("tree");
    return {
      tree: fc.oneof(
        { maxDepth: 4, depthSize: "medium" },
        fc.oneof(
          node("get"),
          node("put", digit),
          node("modify", digit),
          node("modify", digit),
          node("outer", digit),
        ),
        fc.oneof(node("choose"), node("choose"), node("fail"), node("raise"), node("get")),
        { weight: 4, arbitrary: node("then", sub, sub) },
        ...["catch", "try", "ensure"].map((tag) => node(tag, sub, sub)),
        node("nested", sub),
        node("search", sub),
      ),
    };
  });

  function build([tag, a, b], handler) {
    const sub = (part) => build(part, handler);
    return {
      get: () => Count.get(),
      put: () => Count.put(a),
      modify: () => Count.modify((n) => (n * 7 + a) % 1009),
      outer: () =>
        mask(
          Count,
          Count.modify((n) => (n * 5 + a) % 1009),
        ),
      choose: () => NonDet.choose([1, 2]).flatMap((x) => Count.modify((n) => n + x)),
      fail: () => Count.get().flatMap(Fail.throw),
      raise: () => Count.get().flatMap(throwing),
      then: () => both(sub(a), sub(b)),
      catch: () => Fail.catch(sub(a), (thrown) => both(pure(thrown), sub(b))),
      try: () => tryCatch(sub(a), (thrown) => both(pure(thrown), sub(b))),
      ensure: () => ensure(sub(a), sub(b)),
      nested: () => handler(Count, 3, sub(a)),
      search: () => runNonDetAll(sub(a)),
    }[tag]();
  }

  it("agree on random programs, under every order of handlers", () => {
    const orders = fc.shuffledSubarray(["state", "error", "search"], { minLength: 3 });
    const property = fc.property(tree, orders, (program, order) => {
      const outcome = (handler) => {
        const install = {
          state: (m) => handler(Count, 1, m),
          error: (m) => runError(Fail, m),
          search: runNonDetAll,
        };
        const handled = order.reduce((m, name) => install[name](m), build(program, handler));
        return run(
          handler(
            Count,
            2,
            tryCatch(handled, (thrown) => (thrown instanceof Error ? throwing(thrown) : pure({ thrown }))),
          ),
        );
      };
      expect(outcome(runStatePassing)).to.eql(outcome(runState));
    });
    fc.assert(property, { seed: 20, numRuns: 1500 });
  });
});
