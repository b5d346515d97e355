import { expect } from "chai";
import * as vm from "eff-vm";
import { all, simulate, sleep } from "eff-vm/concurrent";
import { callCC, control, control0, dynamicWind, newPrompt, reset, shift, shift0 } from "eff-vm/control";
import { framesOf, trace } from "eff-vm/trace";
import fc from "fast-check";
import { compiled } from "../compiler/load.js";
import { nativeGen } from "../support/native.js";

const {
  ArgumentError,
  bracket,
  effect,
  ensure,
  evalState,
  handle,
  interpret,
  lazy,
  NonDet,
  peek,
  PeekError,
} = vm;
const { pure, run, runNonDetAll, runStore, Store, tryCatch, UnhandledOperationError } = vm;

const Count = vm.state("Count");
const Fail = vm.error("Fail");
const Pause = effect("Pause", ["pause"]);
const pause = Pause.pause();
const then = (...steps) => steps.reduce((first, next) => first.flatMap(() => next));

/** Gives the `k` of the next pause, or else the result. */
const pausing = (body) => handle(Pause, body, { pause: (h) => h.control(pure) });
const paused = (body) => run(pausing(body));

describe("peek", () => {
  const counting = then(Count.put(1), pause, Count.get());

  for (const handler of [vm.runState, vm.runStatePassing])
    it(`reads the State of ${handler.name}, and drops what it writes`, () => {
      const k = paused(handler(Count, 0, counting));
      const changing = then(
        Count.modify((n) => n + 10),
        Count.get(),
      );
      expect([changing, changing, Count.get()].map((m) => run(peek(k, m)))).to.eql([11, 11, 1]);
      expect(run(k())).to.eql({ value: 1, state: 1 });
    });

  it("works on the k of each operator", () => {
    const p = newPrompt();
    for (const operator of [shift, shift0, control, control0]) {
      const body = operator(p, (k) => peek(k, Count.get()));
      expect(
        run(
          reset(
            p,
            evalState(Count, 7, body).map(() => "resumed"),
          ),
        ),
      ).to.equal(7);
    }
  });

  it("has the handlers of the send site, and then those around it", () => {
    const Name = vm.reader("Name");
    const k = paused(
      vm.runReader(
        Name,
        "outer",
        Name.local(() => "local", vm.mask(Count, pause)),
      ),
    );
    const both = Name.ask().flatMap((name) => Count.get().map((count) => [name, count]));
    expect(run(evalState(Count, "masked", evalState(Count, "skipped", peek(k, both))))).to.eql([
      "local",
      "masked",
    ]);
    expect(() => run(peek(k, both))).to.throw(UnhandledOperationError, "Count");
  });

  it("sees through reinterpret and intercept", () => {
    const Ask = effect("Ask", ["ask"]);
    const served = vm.reinterpret(Ask, vm.intercept(Count, pause, {}), (hidden) =>
      evalState(Count, "private", interpret(Ask, hidden, { ask: () => Count.get() })),
    );
    const k = paused(evalState(Count, "public", served));
    expect([Ask.ask(), Count.get()].map((m) => run(peek(k, m)))).to.eql(["private", "public"]);
  });

  it("runs no code of k, however it ends", () => {
    const log = [];
    const note = (text) => lazy(() => pure(log.push(text)));
    const inNative = nativeGen(function* () {
      try {
        yield* pause;
      } finally {
        log.push("finally");
      }
    });
    const guarded = bracket(
      pure(),
      () => tryCatch(inNative, () => note("catch")),
      () => note("release"),
    );
    const wound = dynamicWind(note("before"), ensure(guarded, note("ensure")), note("after"));
    const Exit = effect("Exit", ["capture"]);
    const clauses = { capture: (h) => h.control((k) => k()) };
    const k = paused(handle(Exit, vm.runError(Fail, wound), () => note("exit"), clauses));
    log.length = 0;
    run(peek(k, then(Exit.capture(), ensure(pure(), note("own finalizer")))));
    expect(() =>
      run(
        peek(
          k,
          lazy(() => JSON.parse("?")),
        ),
      ),
    ).to.throw(SyntaxError);
    expect(() => run(peek(k, Fail.throw(1)))).to.throw(PeekError, "The handler of Fail");
    expect(log.splice(0)).to.eql(["own finalizer"]);
    run(k());
    expect(log).to.eql(["before", "finally", "release", "ensure", "after", "exit"]);
  });

  it("works while an action of a dynamicWind is paused", () => {
    const p = newPrompt();
    const inside = evalState(Count, "inside", shift(p, pure));
    const k = paused(evalState(Count, "site", reset(p, dynamicWind(pure(), inside, pause))));
    expect(run(peek(k, Count.get()))).to.equal("site");
  });

  it("gives the first result of a choice inside k, and each result of one outside", () => {
    const choice = NonDet.choose([1, 2, 3]).flatMap((n) => NonDet.guard(n > 1).map(() => n));
    expect(run(peek(paused(runNonDetAll(pause)), choice))).to.equal(2);
    const k = paused(evalState(Count, 10, pause));
    const adding = choice.flatMap((n) =>
      then(
        Count.modify((sum) => sum + n),
        Count.get(),
      ),
    );
    expect(run(runNonDetAll(peek(k, adding)))).to.eql([12, 13]);
  });

  it("says so if a handler in k keeps the computation", () => {
    let kept;
    const k = paused(pause);
    expect(() => run(peek(k, pause))).to.throw(PeekError, "The handler of Pause");
    const keeping = handle(Pause, pause, { pause: (h) => h.control((next) => pure((kept = next))) });
    expect(() => run(peek(run(keeping), pause))).to.throw(PeekError);
    expect(() => run(kept())).to.throw(PeekError, "outside that peek");
  });

  it("leaves a Writer's output as it was", () => {
    const Log = vm.writer("Log");
    const k = paused(vm.runWriter(Log, then(Log.tell("a"), pause, Log.tell("b"))));
    run(peek(k, Log.tell("peeked")));
    expect(run(k()).output).to.eql(["a", "b"]);
  });

  it("reads each branch's references and owned objects, and leaves those of a running branch alone", () => {
    const object = { n: 0 };
    let ref;
    const look = lazy(() => Store.get(ref).map((n) => [n, object.n]));
    const write = (n) => lazy(() => ((object.n = n), Store.set(ref, n)));
    const start = then(
      Store.own(object),
      Store.ref(0).map((made) => (ref = made)),
    );
    const fork = paused(
      runStore(
        then(
          start,
          pause.flatMap(write),
          pause.flatMap((m) => m ?? look),
        ),
      ),
    );
    const [one, two] = [run(fork(1)), run(fork(2))];
    const spoil = look.flatMap((seen) => write(99).map(() => seen));
    expect([one, two, fork].map((k) => run(peek(k, spoil)))).to.eql([
      [1, 1],
      [2, 2],
      [0, 0],
    ]);
    const fromInside = write(3).flatMap(() =>
      peek(one, spoil).flatMap((other) => look.map((own) => [other, own])),
    );
    expect(run(two(fromInside))).to.eql([
      [1, 1],
      [3, 3],
    ]);
    expect([run(one()), run(two())]).to.eql([
      [1, 1],
      [2, 2],
    ]);
  });

  it("gives copies of owned objects, so that framesOf can show each branch's", () => {
    const body = compiled(
      `return gen(function* () {
        const owned = yield* Store.own({ n: 0 });
        owned.n = yield* pause;
        yield* pause;
        return owned.n;
      });`,
      { pause },
    );
    const fork = paused(runStore(body));
    const branches = [run(fork(1)), run(fork(2)), fork];
    const listed = branches.map((k) =>
      run(
        peek(
          k,
          lazy(() => pure(framesOf(k))),
        ),
      ),
    );
    expect(listed.map(([{ variables }]) => variables.owned)).to.eql([{ n: 1 }, { n: 2 }, { n: 0 }]);
  });

  it("may wait, and may be peeked at in turn", () => {
    const k = paused(evalState(Count, 1, pause));
    const slowly = (n) => peek(k, then(Count.put(n), sleep(n), Count.get()));
    expect(simulate(all([slowly(20), slowly(10)]))).to.eql([20, 10]);
    const Outer = effect("Outer", ["pause"]);
    const inPeek = peek(k, then(Count.put(2), Outer.pause(), Count.get()));
    const outer = run(handle(Outer, inPeek, { pause: (h) => h.control(pure) }));
    expect([run(peek(outer, Count.get())), run(outer())]).to.eql([2, 2]);
  });

  it("reads a fiber that a handler outside its scope has captured, and lets the fibers go on", () => {
    const fiber = (n) => evalState(Count, n, then(sleep(n), pause, Count.get()));
    const seen = [];
    const look = (k) => peek(k, then(sleep(5), Count.get())).map((n) => seen.push(n));
    const body = handle(Pause, all([fiber(1), fiber(2)]), {
      pause: (h) => h.control((k) => then(look(k), k())),
    });
    expect([simulate(body), seen]).to.eql([
      [1, 2],
      [1, 2],
    ]);
  });

  it("lists the restarts of k, even after k has been discarded", () => {
    const offered = vm.withRestarts(pause, { skip: pure, retry: pure });
    const k = paused(
      bracket(
        pure(),
        () => offered,
        () => pure(),
      ),
    );
    run(k.discard());
    expect(run(peek(k, vm.listRestarts()))).to.have.members(["skip", "retry"]);
    expect(() => run(peek(k, vm.invokeRestart("skip")))).to.throw(PeekError);
  });

  it("gives the same under a tracer", () => {
    const body = handle(Pause, evalState(Count, 0, counting), {
      pause: (h) =>
        h.control((k) => peek(k, then(Count.put(5), Count.get())).flatMap((a) => k().map((b) => [a, b]))),
    });
    const events = trace(body);
    let next = events.next();
    while (!next.done) next = events.next();
    expect(next.value).to.eql({ ok: true, value: [5, 1] });
  });

  it("refuses bad arguments", () => {
    expect(() => peek(() => expect.fail("it was called"), pure())).to.throw(ArgumentError, "a continuation");
    expect(() => peek(paused(pause), 1)).to.throw("The second argument of peek");
  });
});

describe("peek, with variables that closures change", () => {
  const Vars = effect("Vars", ["read", "add"]);
  /** Each level has a variable, and pauses to be told what to do. The levels share one mark for their boxes. */
  const machine = compiled(
    `const level = fn(function* (outer) {
      let x = 0;
      const all = [...outer, { read: () => x, add: (n) => { x += n; } }];
      for (;;) {
        const order = yield* Pause.pause(all);
        if (order === "call") yield* level(all);
        else if (order === "return" && outer.length > 0) return;
        else x += 1;
      }
    });
    return level([]);`,
    { Pause },
  );
  const stopping = handle(Pause, machine, { pause: (h, all) => h.control((k) => pure({ k, all })) });
  const valuesOf = ({ all }) => all.map(({ read }) => read());

  it("shows a clause its own branch's value, and drops its change", () => {
    const body = compiled(
      `return gen(function* () {
        let x = 0;
        const clauses = { read: () => pure(x), add: (n) => pure((x += n)) };
        return yield* interpret(Vars, gen(function* () { x = yield* pause; yield* pause; return x; }), clauses);
      });`,
      { Vars, pause },
    );
    const fork = paused(body);
    const [one, two] = [run(fork(1)), run(fork(2))];
    expect([one, two, one].map((k) => run(peek(k, then(Vars.add(10), Vars.read()))))).to.eql([11, 12, 11]);
    expect([run(two()), run(one())]).to.eql([2, 1]);
  });

  const moves = fc.array(
    fc.tuple(fc.constantFrom("call", "call", "return", "add", "closure", "peek", "peek"), fc.nat(3)),
    { minLength: 10, maxLength: 40 },
  );

  /** Resumes recent pauses, and changes their variables from outside. It gives all that it has seen. */
  function play(list, onPeek) {
    const stops = [run(stopping)];
    return list.flatMap(([move, back], index) => {
      const stop = stops.at(-1 - (back % stops.length));
      if (move === "peek") return (onPeek(stop, index), []);
      if (move === "closure") stop.all.at(-1).add(100);
      else stops.push(run(stop.k(move)));
      return [valuesOf(stops.at(-1))];
    });
  }

  it("sees what a resumption would, and changes nothing that a program can see", () =>
    fc.assert(
      fc.property(moves, (list) => {
        const spoiling = (stop, index) => {
          const spoil = lazy(() => {
            const seen = valuesOf(stop);
            for (const { add } of stop.all) add(1000);
            return pure(seen);
          });
          const resumed = play([...list.slice(0, index), ["call", list[index][1]]], () => {});
          expect(run(peek(stop.k, spoil))).to.eql(resumed.at(-1).slice(0, -1));
        };
        expect(play(list, spoiling)).to.eql(play(list, () => {}));
      }),
      { seed: 30, numRuns: 300 },
    ));
});

it("a jump of callCC cannot go from a peek into its continuation", () => {
  const [p, ran] = [newPrompt(), []];
  const note = (what) => lazy(() => pure(ran.push(what)));
  let exit;
  const paused = callCC(p, (jump) => ((exit = jump), pause));
  for (const around of [(m) => m, (m) => evalState(Count, 0, m)]) {
    ran.length = 0;
    const body = reset(p, around(ensure(then(paused, note("rest")), note("finalizer"))));
    const k = run(handle(Pause, body, { pause: (h) => h.control(pure) }));
    expect(() => run(peek(k, exit(1)))).to.throw(PeekError, "callCC");
    expect(
      run(
        peek(
          k,
          callCC(p, (jump) => jump(2)),
        ),
      ),
    ).to.equal(2);
    expect(ran).to.eql([]);
    run(k());
    expect(ran).to.eql(["rest", "finalizer"]);
  }
});
