import { expect } from "chai";
import { setImmediate as tick } from "node:timers/promises";
import { coroutine, gen, IO, lazy, onCapture, pure, run, runIO, toIterator } from "eff-vm";
import { runConcurrent } from "eff-vm/concurrent";
import { rejectionOf } from "../support/failures.js";
import { answering, Ask } from "../support/programs.js";

describe("the signal of a wait", () => {
  const takers = {
    "a parameter": (use) => (signal) => use(signal),
    "a rest parameter":
      (use) =>
      (...all) =>
        use(all[0]),
    "a default":
      (use) =>
      async (signal = null) =>
        use(signal),
    "a default that is a call": (use) =>
      Function("use", "return function (s = use.toString()) { return use(s); }")(use),
    "a comment and a rest parameter": (use) => Function("use", "return (/* ) */ ...all) => use(all[0])")(use),
    arguments: (use) =>
      function () {
        return use(arguments[0]);
      },
    "arguments, in a method named async": (use) =>
      ({
        async() {
          return use(arguments[0]);
        },
      }).async,
    eval: (use) => Function("use", "return function () { return use(eval('argu' + 'ments')[0]); }")(use),
    "being bound": (use) => ((...all) => use(all[0])).bind(null),
    "being a proxy": (use) => new Proxy(() => {}, { apply: (_f, _self, [signal]) => use(signal) }),
    "a rest parameter, with a false toString": (use) =>
      Object.assign((...all) => use(all[0]), { toString: () => "() => 1" }),
  };
  for (const [name, runner] of Object.entries({ runIO, runConcurrent })) {
    for (const [how, taker] of Object.entries(takers)) {
      it(`reaches a function by ${how} under ${name}, and fires only for the wait that is cancelled`, async () => {
        const controller = new AbortController();
        const seen = [];
        const start = taker((signal) =>
          seen.push(signal) < 2 ? tick() : new Promise(() => controller.abort("stop")),
        );
        const twice = IO.promise(start).flatMap(() => IO.promise(start));
        expect(await rejectionOf(runner(twice, { signal: controller.signal }))).to.equal("stop");
        expect(seen.map((signal) => signal.reason)).to.eql([undefined, "stop"]);
        expect(await runner(IO.promise(taker(async (signal) => signal)))).to.be.instanceOf(AbortSignal);
      });
    }

    it(`is not made under ${name} for a function that cannot see it`, async () => {
      const Original = AbortController;
      let made = 0;
      globalThis.AbortController = class extends Original {
        count = made++;
      };
      try {
        for (const start of [() => tick(), async () => {}, async function () {}])
          await runner(IO.promise(start));
        expect(made).to.equal(0);
        await runner(IO.promise(async (signal) => signal));
        expect(made).to.equal(1);
      } finally {
        globalThis.AbortController = Original;
      }
    });
  }
});

describe("a run that pauses", () => {
  const C = coroutine("C");
  const under = (n, m) => (n === 0 ? m : lazy(() => answering(n, under(n - 1, m))));

  it("is seen by a watcher, also one that comes between two pauses under many handlers", () => {
    let captures = 0;
    const body = gen(function* () {
      yield* C.yield(captures);
      yield* onCapture(() => captures++, under(3, C.yield("watched")));
      yield* C.yield(captures);
      yield* C.yield(yield* Ask.ask());
    });
    expect([...toIterator(C, under(50, body))]).to.eql([0, "watched", 1, 1]);
    expect(captures).to.equal(1);
  });

  it("keeps its handlers when an exception is thrown in, and goes on", () => {
    const body = gen(function* () {
      for (;;) {
        try {
          yield* C.yield("tried");
        } catch (error) {
          yield* C.yield([error, yield* Ask.ask()]);
        }
      }
    });
    const iterator = toIterator(C, answering(7, body));
    const steps = [
      iterator.next(),
      iterator.throw("x"),
      iterator.next(),
      iterator.return(1),
      iterator.next(),
    ];
    expect(steps.map(({ value }) => value)).to.eql(["tried", ["x", 7], "tried", 1, undefined]);
  });

  it("refuses to be entered from inside, as a generator does", () => {
    const iterator = toIterator(
      C,
      C.yield().map(() => iterator.next()),
    );
    iterator.next();
    expect(() => iterator.next()).to.throw(TypeError, /already running|is executing/);
  });

  it("can be stepped from inside another run", () => {
    const iterator = toIterator(
      C,
      answering(
        1,
        C.yield(0).flatMap(() => Ask.ask().flatMap(C.yield)),
      ),
    );
    expect(
      run(
        answering(
          2,
          lazy(() => pure([...iterator])),
        ),
      ),
    ).to.eql([0, 1]);
  });
});
