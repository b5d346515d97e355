import { expect } from "chai";
import {
  effect,
  ensure,
  evalState,
  fn,
  gen,
  handle,
  IO,
  OneShotError,
  pure,
  ReplayError,
  run,
  runIO,
  state,
} from "eff-vm";
import { thrownBy } from "../support/failures.js";
import { nativeFn, nativeGen } from "../support/native.js";
import { Amb, answering, Ask, bothWays, captured, journal, Op, throwing } from "../support/programs.js";

const replay = { replay: true };

describe("a native generator", () => {
  const coin = nativeGen(function* tossCoin() {
    return yield* Amb.flip();
  });

  it("may be resumed once at each capture", () => {
    const m = nativeGen(function* () {
      return (yield* Op.op()) + (yield* Op.op());
    });
    expect(run(run(run(captured(m))(1))(2))).to.equal(3);
  });

  it("is a OneShotError the second time, naming the function and the three ways out", () => {
    const error = thrownBy(() => run(bothWays(coin)));
    expect(error).to.be.instanceOf(OneShotError).and.have.property("name", "OneShotError");
    for (const part of [/tossCoin/, /flatMap/, /compile/i, /replay: true/])
      expect(error.message).to.match(part);
  });

  it("is a OneShotError when an old continuation is resumed after the generator has moved on", () => {
    const m = nativeGen(function* () {
      return [yield* Op.op(), yield* Op.op()];
    });
    const first = run(captured(m));
    const second = run(first("a"));
    expect(() => run(first("b"))).to.throw(OneShotError);
    expect(run(second("c"))).to.eql(["a", "c"]);
  });

  it("counts throw and discard as resumptions", () => {
    const m = nativeGen(function* () {
      return yield* Op.op();
    });
    const k = run(captured(m));
    run(k.discard());
    for (const again of [k(1), k.throw("x"), k.discard()]) expect(() => run(again)).to.throw(OneShotError);
  });

  it("lets outer finalizers run after a OneShotError", () => {
    const { events, note } = journal();
    expect(() => run(ensure(bothWays(coin), note("left")))).to.throw(OneShotError);
    expect(events).to.eql(["left"]);
  });

  it("is no hindrance outside the capture, or when it starts after it", () => {
    const label = nativeFn(function* (side) {
      return `${yield* Ask.ask()} ${side}`;
    });
    const m = nativeGen(function* () {
      return yield* bothWays(Amb.flip().flatMap(label));
    });
    expect(run(answering("is", m))).to.eql(["is true", "is false"]);
  });

  it("is not replayed because an earlier run asked for it", () => {
    expect(run(bothWays(coin), replay)).to.eql([true, false]);
    expect(() => run(bothWays(coin))).to.throw(OneShotError);
  });
});

describe("replay", () => {
  it("gives the design's example its answer", () => {
    const Count = state("Count");
    const toss = fn(function* (n) {
      for (let i = 0; i < n; i++) if (yield* Amb.flip()) yield* Count.modify((c) => c + 1);
      return yield* Count.get();
    });
    const everyWay = (body) =>
      handle(Amb, body, (a) => pure([a]), {
        flip: (h) =>
          h.control(
            fn(function* (k) {
              return [...(yield* k(true)), ...(yield* k(false))];
            }),
          ),
      });
    expect(run(everyWay(evalState(Count, 0, toss(2))), replay)).to.eql([2, 1, 1, 0]);
  });

  it("starts each resumption from the locals of the capture, through nested calls", () => {
    const bits = nativeFn(function* (n) {
      let text = "";
      while (n-- > 0) text += (yield* Amb.flip()) ? "1" : "0";
      return text;
    });
    const m = nativeGen(function* () {
      return `${yield* bits(2)}.${yield* bits(1)}`;
    });
    expect(run(bothWays(m), replay)).to.eql(["11.1", "11.0", "10.1", "10.0", "01.1", "01.0", "00.1", "00.0"]);
  });

  it("does not perform earlier effects again", () => {
    const { events, note } = journal();
    const m = nativeGen(function* () {
      yield* note("before");
      yield* note(yield* Amb.flip());
    });
    run(bothWays(m), replay);
    expect(events).to.eql(["before", true, false]);
  });

  it("replays a caught exception, this and the arguments", () => {
    const object = {
      name: "self",
      method: nativeFn(function* (argument) {
        try {
          yield* throwing("x");
        } catch (error) {
          return [this.name, argument, error, yield* Amb.flip()].join();
        }
      }),
    };
    expect(run(bothWays(object.method("arg")), replay)).to.eql(["self,arg,x,true", "self,arg,x,false"]);
  });

  it("works under runIO, and waits once", async () => {
    let waits = 0;
    const m = nativeGen(function* () {
      return [yield* IO.promise(async () => ++waits), yield* Amb.flip()];
    });
    expect(await runIO(bothWays(m), replay)).to.eql([
      [1, true],
      [1, false],
    ]);
  });

  const divergences = {
    "sends another operation": function* () {
      yield* Amb.flip();
    },
    "sends another argument": function* () {
      yield* Ask.ask("other");
    },
    "finishes early": function* () {},
    throws: function* () {
      throw new Error("only the second time");
    },
  };
  for (const [how, secondTime] of Object.entries(divergences)) {
    it(`is a ReplayError if the body ${how}`, () => {
      let runs = 0;
      const m = nativeGen(function* fickle() {
        if (runs++ > 0) return yield* secondTime();
        yield* Ask.ask("first");
        return yield* Amb.flip();
      });
      expect(() => run(answering(0, bothWays(m)), replay)).to.throw(ReplayError, /fickle.*deterministic/s);
    });
  }

  it("shares an object that an operation gave", () => {
    const shared = {};
    const m = gen(function* () {
      const object = yield* Ask.ask();
      yield* Amb.flip();
      return object;
    });
    expect(run(answering(shared, bothWays(m)), replay)).to.have.ordered.members([shared, shared]);
  });
});

describe("iterating an Eff by hand inside a native generator", () => {
  const Ask = effect("Ask", ["ask"]);

  it("runs nothing for a spread", () => {
    let runs = 0;
    const counted = pure().map(() => runs++);
    const body = nativeGen(function* () {
      return [...counted].length;
    });
    expect([run(body), runs]).to.deep.equal([1, 0]);
  });

  it("is an error if it swallows a suspension", () => {
    function* helper() {
      yield* Ask.ask();
    }
    const body = nativeGen(function* () {
      helper().next();
      return "went on";
    });
    expect(() => run(handle(Ask, body, { ask: (h) => h.control((k) => k()) }))).to.throw(/bare yield/);
  });
});
