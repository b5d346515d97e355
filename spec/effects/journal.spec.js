import { expect } from "chai";
import { ArgumentError, effect, ensure, error, evalState, fn, forEach, gen, handle, interpret } from "eff-vm";
import {
  IO,
  journal,
  JournalError,
  journalPosition,
  lazy,
  NonDet,
  NotAnEffError,
  perform,
  plain,
} from "eff-vm";
import { pure, reader, run, runError, runIO, runNonDetAll, runReader, state, tryCatch } from "eff-vm";
import { all, simulate, sleep, timeout } from "eff-vm/concurrent";
import { rejectionOf, thrownBy } from "../support/failures.js";
import { failed, journalErrorOf, life, lived, World } from "../support/journals.js";

const asks = (...numbers) => forEach(numbers, (n) => World.ask(n));
const pastOf = (body) => lived(body).entries;
const throwing = (thrown) =>
  lazy(() => {
    throw thrown;
  });

describe("journal", () => {
  it("answers from the past, and then performs and records", () => {
    const whole = lived(asks(1, 2, 3));
    expect([whole.value, whole.performed]).to.eql([
      [2, 4, 6],
      [1, 2, 3],
    ]);
    const rest = lived(asks(1, 2, 3), { past: whole.entries.slice(0, 2) });
    expect([rest.value, rest.performed, rest.entries]).to.eql([[2, 4, 6], [3], whole.entries]);
  });

  it("records an exception, and throws it again on replay", () => {
    const body = tryCatch(World.ask(1), (e) => pure([e instanceof RangeError, e.message, e.code]));
    const first = lived(body, { answer: () => throwing(Object.assign(new RangeError("no"), { code: 7 })) });
    const second = lived(body, { past: first.entries });
    expect([first.value, second.value, second.performed]).to.eql([[true, "no", 7], [true, "no", 7], []]);
  });

  it("lets the body's own exception out", () => {
    const own = new Error("own");
    expect(thrownBy(() => lived(World.ask(1).flatMap(() => throwing(own))))).to.equal(own);
  });

  it("waits for record before the body goes on", async () => {
    const events = [];
    const record = ({ position }) =>
      IO.promise(() => Promise.resolve().then(() => events.push(`wrote ${position}`)));
    const body = gen(function* () {
      for (const n of [1, 2]) events.push(`got ${yield* World.ask(n)}`);
    });
    await runIO(life(body, { record, answer: (n) => IO.promise(async () => n) }).eff);
    expect(events).to.eql(["wrote 0", "got 1", "wrote 1", "got 2"]);
  });

  it("does not journal record's own operations, nor those of a handler outside", () => {
    const Other = effect("Other", ["op"]);
    const seen = [];
    const record = (entry) => (seen.push(entry.effect), World.tell("w").flatMap(() => Other.op()));
    const m = journal(
      [World, Other],
      [],
      record,
      World.ask().flatMap(() => Other.op()),
    );
    run(
      interpret(Other, interpret(World, m, { ask: () => Other.op(), tell: () => pure() }), {
        op: () => pure(1),
      }),
    );
    expect(seen).to.eql(["World", "Other"]);
  });

  it("gives the handler and the body copies, as a replay would", () => {
    const [argument, result] = [{ n: 1 }, { n: 2 }];
    const { value, entries } = lived(World.ask(argument), { answer: (given) => (given.n++, pure(result)) });
    expect(value).to.eql(result).and.not.equal(result);
    expect([argument, entries[0].args]).to.eql([{ n: 1 }, [{ n: 1 }]]);
  });

  it("lets record append to the array that is the past", () => {
    const past = pastOf(asks(1));
    const { value } = lived(asks(1, 2, 3), { past, record: (entry) => pure(past.push(entry)) });
    expect([value, past.length]).to.eql([[2, 4, 6], 3]);
  });

  it("serves a plain function", () => {
    const body = plain([World], () => [1, 2].map((n) => perform(World.ask(n))));
    expect(lived(body, { past: pastOf(asks(1)) })).to.deep.include({ value: [2, 4], performed: [2] });
  });

  it("nests", () => {
    const inner = [];
    const outer = lived(
      World.ask(1).flatMap(() => journal([World], [], (entry) => pure(inner.push(entry)), asks(2))),
    );
    expect([outer.value, outer.entries.length, inner.map((e) => e.position)]).to.eql([[4], 2, [0]]);
  });

  it("gives the same position to the body and to a handler outside, in every life", () => {
    const keyed = gen(function* () {
      return [yield* journalPosition(), yield* World.ask(0)];
    });
    const body = forEach([0, 1], () => keyed);
    const served = (past, entries = []) =>
      run(
        handle(
          World,
          journal([World], past, (entry) => pure(entries.push(entry)), body),
          {
            ask: (h) => h.locally(journalPosition()),
            tell: () => pure(),
          },
        ),
      );
    const entries = [];
    expect(served([], entries)).to.eql([
      [0, 0],
      [1, 1],
    ]);
    expect(served(entries.slice(0, 1))).to.eql([
      [0, 0],
      [1, 1],
    ]);
    expect(() => run(journalPosition())).to.throw(/inside journal\(/);
  });

  it("checks its arguments", () => {
    for (const [args, kind, words] of [
      [[World, [], pure, pure()], ArgumentError, "an array of effects"],
      [[[{}], [], pure, pure()], ArgumentError, "Each effect of journal"],
      [[[World, effect("World", [])], [], pure, pure()], ArgumentError, 'unlike the others, not "World"'],
      [[[World], undefined, pure, pure()], ArgumentError, "The past of journal"],
      [[[World], [], pure(), pure()], ArgumentError, "The record of journal"],
      [[[World], [], pure, 1], NotAnEffError, "The body of journal"],
      [[[World], [], pure, pure(), { codec: { encode: pure } }], ArgumentError, "codec.decode"],
    ])
      expect(() => journal(...args)).to.throw(kind, words);
  });

  describe("whose program has changed", () => {
    it("shows both sides and the position", () => {
      const { message, performed } = failed(
        World.ask(1).flatMap(() => World.tell("x")),
        { past: pastOf(asks(1, 2)) },
      );
      expect(message).to.match(/position 1\.\n +recorded: World\.ask\(2\)\n +now: +World\.tell\("x"\)/);
      expect(performed).to.eql([]);
    });

    it("names the place of a difference in long arguments", () => {
      const order = (last) => World.tell({ note: "x".repeat(5000), prices: [1, last] });
      const { message } = failed(order(3), { past: pastOf(order(2)) });
      expect(message).to.include("args[0].prices[1] was 2, and is 3").and.have.length.below(800);
    });

    it("takes no notice of the order of keys, or of an argument's stack", () => {
      const part = [1];
      const past = pastOf(World.tell({ a: part, b: part, c: new Error("x") }));
      expect(lived(World.tell({ c: new Error("x"), b: part, a: part }), { past }).performed).to.eql([]);
    });

    it("fails if the body ends with some past left", () => {
      const past = pastOf(asks(1, 2));
      expect(failed(asks(1), { past }).message).to.match(/position 1.*World\.ask\(2\).*has returned/s);
      const own = new Error("own");
      expect(failed(throwing(own), { past }).error.cause).to.equal(own);
    });
  });

  describe("that fails", () => {
    const broken = new Error("broken");
    const failures = {
      "a mismatch": () => ({ past: pastOf(asks(9)) }),
      "a damaged entry": () => ({ past: [{ version: 1 }] }),
      "a record that throws": () => ({ record: () => throwing(broken) }),
      "a record that gives no Eff": () => ({ record: () => {} }),
      "a refused value": () => ({ answer: () => pure(Symbol()) }),
      "an iterator that throws": () => ({
        past: { [Symbol.iterator]: () => ({ next: () => run(throwing(broken)) }) },
      }),
    };

    for (const [name, settings] of Object.entries(failures))
      it(`by ${name} runs finalizers, but is not caught and performs nothing more`, () => {
        const events = [];
        const body = gen(function* () {
          try {
            yield* World.ask(1);
          } catch {
            events.push("caught");
          } finally {
            events.push("finally");
            yield* World.tell("later");
          }
        });
        expect(failed(body, settings()).performed).to.not.include("later");
        expect(events).to.eql(["finally"]);
      });

    it("still fails if a finalizer stops the abort", () => {
      const Failure = error("Failure");
      const stopped = tryCatch(ensure(World.ask(1), throwing(broken)), () => pure());
      const settings = failures["a mismatch"];
      expect(failed(stopped, settings()).message).to.include("differs");
      expect(
        failed(
          stopped.flatMap(() => World.tell("later")),
          settings(),
        ).performed,
      ).to.eql([]);
      const leaving = life(ensure(World.ask(1), Failure.throw("out")), settings());
      expect(journalErrorOf(runError(Failure, leaving.eff)).message).to.include("differs");
    });

    it("keeps the cause", () => {
      for (const name of ["a record that throws", "an iterator that throws"])
        expect(failed(asks(1), failures[name]()).error.cause).to.equal(broken);
    });

    it("records nothing for an operation that has no handler", () => {
      const entries = [];
      const { message } = journalErrorOf(journal([World], [], (entry) => pure(entries.push(entry)), asks(1)));
      expect([message.includes("UnhandledOperationError"), entries]).to.eql([true, []]);
    });

    it("refuses IO and scoped operations, with advice", () => {
      const Size = reader("Size");
      const scoped = runReader(
        Size,
        1,
        journal(
          [Size],
          [],
          pure,
          Size.local((n) => n, Size.ask()),
        ),
      );
      expect(journalErrorOf(scoped).message).to.match(
        /Size\.local.*args\[0\] is a function.*scoped operation/,
      );
      expect(journalErrorOf(journal([IO], [], pure, IO.sync(Date.now))).message).to.include(
        "cannot serve IO",
      );
      expect(failed(World.tell({ m: pure() })).message).to.include("args[0].m is an Eff");
    });
  });

  describe("over an iterator", () => {
    function watchedPast(entries) {
      const events = [];
      function* read() {
        try {
          for (const entry of entries) {
            events.push("read");
            yield entry;
          }
        } finally {
          events.push("closed");
        }
      }
      return { past: read(), events };
    }

    it("reads an entry only when it is needed", () => {
      const { past, events } = watchedPast(pastOf(asks(1, 2)));
      lived(
        forEach([1, 2], (n) => World.ask(n).map((got) => events.push(got))),
        { past },
      );
      expect(events).to.eql(["read", 2, "read", 4, "closed"]);
    });

    it("closes it after a failure, and after an abort", () => {
      const Failure = error("Failure");
      const [a, b, c] = [1, 2, 3].map(() => watchedPast(pastOf(asks(1, 2))));
      failed(asks(7), { past: a.past });
      run(runError(Failure, life(asks(1, 2).flatMap(Failure.throw), { past: b.past }).eff));
      journalErrorOf(runError(Failure, life(World.ask(1).flatMap(Failure.throw), { past: c.past }).eff));
      expect(a.events).to.eql(["read", "closed"]);
      for (const { events } of [b, c]) expect(events).to.eql(["read", "read", "closed"]);
    });

    it("refuses to use it twice, where an array is read again", () => {
      const entries = pastOf(asks(1));
      const once = lived(asks(1), { past: entries.values() });
      expect(journalErrorOf(once.eff).message).to.include("used before");
      const again = lived(asks(1), { past: entries });
      expect([run(again.eff), again.performed, once.performed]).to.eql([[2], [], []]);
    });
  });

  describe("among handlers that capture", () => {
    const branching = NonDet.choose([1, 2]).flatMap((n) => World.ask(n));

    it("records the branches of a handler inside, one after another", () => {
      const Sum = state("Sum");
      const body = runNonDetAll(
        evalState(
          Sum,
          10,
          branching.flatMap((n) => Sum.gets((sum) => sum + n)),
        ),
      );
      expect(lived(body, { past: pastOf(asks(1)) })).to.deep.include({ value: [12, 14], performed: [2] });
    });

    it("refuses a second resumption from outside, wherever the capture was", () => {
      const choice = () => NonDet.choose([1, 2]);
      for (const [made, recorded] of [
        [life(branching), 1],
        [life(asks(1), { answer: choice }), 1],
        [life(asks(1), { record: choice }), 0],
        [life(choice()), 0],
      ]) {
        expect(journalErrorOf(runNonDetAll(made.eff)).message).to.include("a second time");
        expect(made.entries).to.have.length(recorded);
        expect(made.performed).to.have.length.below(2);
      }
    });

    const Pause = effect("Pause", ["pause"]);
    const pausing = (eff) => run(handle(Pause, eff, { pause: (h) => h.control(pure) }));

    it("may be resumed once, in another run", () => {
      const { eff, entries } = life(asks(1, 2), { answer: () => Pause.pause() });
      expect([run(run(pausing(eff)("a"))("b")), entries.length]).to.eql([["a", "b"], 2]);
    });

    it("refuses a resumption after a discard, which has closed the past", () => {
      const { eff, performed } = life(
        Pause.pause().flatMap(() => asks(1)),
        { past: pastOf(asks(1)) },
      );
      const k = pausing(eff);
      run(k.discard());
      expect([journalErrorOf(k()).message.includes("a second time"), performed]).to.eql([true, []]);
    });
  });

  describe("that is left by an abort", () => {
    const Failure = error("Failure");
    const answer = () => Failure.throw("stop");

    it("does not record the operation that never returned", () => {
      const { eff, entries } = life(asks(1), { answer });
      expect([run(runError(Failure, eff)), entries]).to.eql([{ ok: false, error: "stop" }, []]);
    });

    it("then refuses the operations of finalizers", () => {
      const { eff, entries, performed } = life(ensure(asks(1), World.tell("undo")), { answer });
      expect(journalErrorOf(runError(Failure, eff)).message).to.match(
        /World\.ask\(1\), at position 0, was aborted/,
      );
      expect([entries, performed]).to.eql([[], [1]]);
    });

    it("records the operations of finalizers if the body itself aborted", () => {
      const body = ensure(answer(), World.tell("undo"));
      const first = life(body);
      run(runError(Failure, first.eff));
      const second = life(body, { past: first.entries });
      expect(run(runError(Failure, second.eff)).ok).to.equal(false);
      expect([first.performed, second.performed]).to.eql([["undo"], []]);
    });

    it("is cancelled by the signal of runIO", async () => {
      const controller = new AbortController();
      const { eff, entries } = life(asks(1), { answer: () => IO.promise(() => new Promise(() => {})) });
      const running = runIO(eff, { signal: controller.signal });
      controller.abort("stopped");
      expect([await rejectionOf(running), entries]).to.eql(["stopped", []]);
    });
  });

  describe("and fibers", () => {
    const slowly = (n) => sleep(n).map(() => 2 * n);

    it("works in each of several fibers", () => {
      const lives = [life(asks(3, 1), { answer: slowly }), life(asks(2, 5), { answer: slowly })];
      expect(simulate(all(lives.map(({ eff }) => eff)))).to.eql([
        [6, 2],
        [4, 10],
      ]);
      expect(lives.map(({ entries }) => entries.map((entry) => entry.args[0]))).to.eql([
        [3, 1],
        [2, 5],
      ]);
    });

    it("allows fibers in the handler, and fibers inside that send nothing to it", () => {
      const { eff } = life(
        all([slowly(1), slowly(2)]).flatMap(([a, b]) => World.ask(a + b)),
        {
          answer: (n) => all([slowly(n), slowly(1)]),
        },
      );
      expect(simulate(eff)).to.eql([12, 2]);
    });

    it("refuses an operation from a fiber inside, also by way of a clause or from a deep stack", () => {
      const Relay = effect("Relay", ["op"]);
      const Size = reader("Size");
      const deep = fn(function* (n, last) {
        return yield* n === 0 ? last : runReader(Size, n, deep(n - 1, last));
      });
      for (const body of [
        all([World.ask(1), World.ask(2)]),
        timeout(5, World.ask(1)),
        interpret(Relay, all([Relay.op()]), { op: () => World.ask(1) }),
        deep(
          100,
          World.tell("first").flatMap(() => all([deep(100, World.ask(1))])),
        ),
      ]) {
        const { eff, performed } = life(body);
        expect(() => simulate(eff)).to.throw(JournalError, "comes from a fiber");
        expect(performed).to.not.include(1);
      }
    });
  });
});
