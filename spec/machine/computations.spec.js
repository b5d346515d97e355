import { expect } from "chai";
import { effect, fn, forEach, gen, interpret, lazy, pure, run, tryCatch } from "eff-vm";
import {
  Amb,
  answering,
  Ask,
  both,
  bothWays,
  journal,
  Stop,
  stoppable,
  throwing,
} from "../support/programs.js";

describe("an Eff", () => {
  it("sequences by map and flatMap", () => {
    expect(
      run(
        pure(2)
          .map((n) => n + 1)
          .flatMap((n) => pure(n * 10)),
      ),
    ).to.equal(30);
  });

  it("does nothing until it runs, and starts afresh each time", () => {
    let starts = 0;
    const block = gen(function* () {
      return ++starts;
    });
    const call = fn(function* (step) {
      return (starts += step);
    })(10);
    const delayed = lazy(() => pure((starts += 100)));
    expect(starts).to.equal(0);
    expect([block, block, call, call, delayed, delayed].map((m) => run(m))).to.eql([1, 2, 12, 22, 122, 222]);
  });

  it("is not changed by map or flatMap", () => {
    const one = pure(1);
    expect([one.map((n) => n + 1), one.flatMap(() => pure(3)), one].map((m) => run(m))).to.eql([2, 3, 1]);
  });

  it("can be a result without being run", () => {
    const inner = Ask.ask();
    const block = gen(function* () {
      return inner;
    });
    for (const m of [pure(inner), pure(0).map(() => inner), block]) expect(run(m)).to.equal(inner);
  });

  it("gets this and the arguments of its fn", () => {
    const account = {
      balance: 5,
      plus: fn(function* (a, b = 20, ...more) {
        return [this.balance, a, b, more, yield* Ask.ask()];
      }),
    };
    expect(run(answering("x", account.plus(1, undefined, 3, 4)))).to.eql([5, 1, 20, [3, 4], "x"]);
  });

  it("may be run by a plain generator that the block delegates to", () => {
    function* twice() {
      return (yield* Ask.ask()) + (yield* Ask.ask());
    }
    const block = gen(function* () {
      return 1 + (yield* twice());
    });
    expect(run(answering(10, block))).to.equal(21);
  });

  it("shares no handler with a run inside it", () => {
    const nested = lazy(() => pure(run(answering("inner", Ask.ask()))));
    expect(run(answering("outer", both(nested, Ask.ask())))).to.eql(["inner", "outer"]);
    expect(() =>
      run(
        answering(
          "outer",
          lazy(() => pure(run(Ask.ask()))),
        ),
      ),
    ).to.throw(/Ask\.ask/);
  });
});

describe("an effect", () => {
  it("is identified by its value, not its name", () => {
    const Twin = effect("Ask", ["ask"]);
    const body = interpret(Twin, both(Ask.ask(), Twin.ask()), { ask: () => pure("twin") });
    expect(run(answering("first", body))).to.eql(["first", "twin"]);
  });

  it("passes any number of arguments to the clause", () => {
    const Echo = effect("Echo", ["echo"]);
    const calls = [[], [undefined], [[1, 2]], [1, 2], [1, 2, 3, 4, 5]];
    const body = forEach(calls, (args) => Echo.echo(...args));
    expect(run(interpret(Echo, body, { echo: (...args) => pure(args) }))).to.eql(calls);
  });

  it("may have helpers, which need no clause", () => {
    const Die = effect("Die", ["roll"], (self) => ({ pair: () => both(self.roll(), self.roll()) }));
    expect(run(interpret(Die, Die.pair(), { roll: () => pure(4) }))).to.eql([4, 4]);
  });
});

describe("forEach", () => {
  it("runs in order, with the index", () => {
    const { events, note } = journal();
    const m = forEach(new Set("ab"), (item, index) => note(item).map(() => item + index));
    expect(events).to.eql([]);
    expect(run(m)).to.eql(["a0", "b1"]);
    expect(events).to.eql(["a", "b"]);
  });

  it("gives each branch its own array", () => {
    const m = forEach(["a", "b"], (item) => Amb.flip().map((up) => (up ? item.toUpperCase() : item)));
    expect(run(bothWays(m)).map((items) => items.join(""))).to.eql(["AB", "Ab", "aB", "ab"]);
  });

  it("can be run again though its iterator is spent", () => {
    const m = forEach([1, 2].values(), pure);
    expect([run(m), run(m)]).to.eql([
      [1, 2],
      [1, 2],
    ]);
  });

  it("gives an empty array for no items", () => {
    expect(run(forEach([], pure))).to.eql([]);
  });
});

describe("tryCatch", () => {
  it("catches whatever is thrown", () => {
    for (const thrown of [new Error("x"), "text", undefined, null]) {
      expect(run(tryCatch(throwing(thrown), (error) => pure([error])))).to.eql([thrown]);
    }
  });

  it("lets a result and an abort pass", () => {
    expect(run(tryCatch(pure(1), () => pure("caught")))).to.equal(1);
    expect(run(stoppable(tryCatch(Stop.stop("stopped"), () => pure("caught"))))).to.equal("stopped");
  });

  it("does not catch what its own function throws", () => {
    const inner = tryCatch(throwing("a"), (error) => throwing(`${error}b`));
    expect(run(tryCatch(inner, pure))).to.equal("ab");
  });

  it("is copied into each branch", () => {
    expect(run(bothWays(tryCatch(Amb.flip().flatMap(throwing), pure)))).to.eql([true, false]);
  });
});
