import { expect } from "chai";
import { setImmediate as tick } from "node:timers/promises";
import {
  bracket,
  coroutine,
  ensure,
  gen,
  interpret,
  IO,
  pure,
  run,
  runCoroutine,
  toAsyncIterator,
  toIterator,
  tryCatch,
  UnhandledOperationError,
} from "eff-vm";
import { rejectionOf } from "../support/failures.js";
import { answering, Ask, both, journal, seq, throwing } from "../support/programs.js";

const Co = coroutine("Co").of();
const step = (body) => run(runCoroutine(Co, body));
const dialogue = both(Co.yield("first?"), Co.yield("second?"));

describe("runCoroutine", () => {
  it("stops at each yield, and takes an answer", () => {
    const first = step(dialogue);
    expect(first).to.have.all.keys("done", "value", "resume").and.include({ done: false, value: "first?" });
    const second = step(first.resume("a"));
    expect(second).to.include({ done: false, value: "second?" });
    expect(step(second.resume("b"))).to.eql({ done: true, value: ["a", "b"] });
  });

  it("gives a resume that needs a handler, and takes any", () => {
    const { resume } = step(dialogue);
    expect(() => run(resume("a"))).to.throw(UnhandledOperationError, "Co.yield");
    expect(run(interpret(Co, resume("b"), { yield: pure }))).to.eql(["b", "second?"]);
  });

  it("takes other handlers from each resumer", () => {
    const { resume } = step(seq(Co.yield(), Ask.ask()));
    expect([1, 2].map((n) => run(answering(n, resume())))).to.eql([1, 2]);
  });

  it("runs finalizers at a discard, not at a yield", () => {
    const { events, note } = journal();
    const { resume } = step(ensure(dialogue, note("left")));
    expect(events).to.eql([]);
    run(resume.discard());
    expect(events).to.eql(["left"]);
  });
});

for (const adapt of [toIterator, toAsyncIterator]) {
  describe(adapt.name, () => {
    const pause = adapt === toIterator ? pure() : IO.promise(() => tick());
    let events, note;
    beforeEach(() => ({ events, note } = journal()));

    it("runs only as far as it is asked", async () => {
      const iterator = adapt(Co, seq(note("a"), pause, Co.yield(1), note("b"), Co.yield(2)));
      await tick();
      expect(events).to.eql([]);
      expect(await iterator.next()).to.eql({ done: false, value: 1 });
      expect(events).to.eql(["a"]);
    });

    it("passes answers in and the result out", async () => {
      const iterator = adapt(Co, dialogue);
      const results = [
        await iterator.next(),
        await iterator.next("a"),
        await iterator.next("b"),
        await iterator.next(),
      ];
      expect(results).to.eql([
        { done: false, value: "first?" },
        { done: false, value: "second?" },
        { done: true, value: ["a", "b"] },
        { done: true, value: undefined },
      ]);
    });

    it("runs the finalizers of an endless body at a break", async () => {
      const naturals = gen(function* () {
        try {
          for (let n = 0; ; n++) yield* Co.yield(n);
        } finally {
          yield* pause;
          yield* note(yield* Ask.ask());
        }
      });
      for await (const n of adapt(
        Co,
        bracket(pure("release"), () => answering("finally", naturals), note),
      )) {
        events.push(n);
        if (n === 2) break;
      }
      expect(events).to.eql([0, 1, 2, "finally", "release"]);
    });

    it("runs the finalizers once when it ends by itself", async () => {
      for await (const value of adapt(Co, ensure(Co.yield(1), note("left")))) events.push(value);
      expect(events).to.eql([1, "left"]);
    });

    it("finishes a finalizer that yields after a break", async () => {
      const iterator = adapt(Co, ensure(dialogue, seq(Co.yield("bye"), note("left"))));
      await iterator.next();
      expect(await iterator.return("r")).to.eql({ done: true, value: "r" });
      expect(events).to.eql(["left"]);
    });

    it("throws into the body", async () => {
      const iterator = adapt(
        Co,
        tryCatch(dialogue, (error) => Co.yield(`caught ${error}`)),
      );
      await iterator.next();
      expect(await iterator.throw("x")).to.eql({ done: false, value: "caught x" });
    });

    it("hands the consumer an exception of the body, or of a finalizer at a break", async () => {
      for (const [body, method] of [
        [seq(Co.yield(), throwing("x")), "next"],
        [ensure(Co.yield(), throwing("x")), "return"],
      ]) {
        const iterator = adapt(Co, ensure(body, note(method)));
        await iterator.next();
        expect(await rejectionOf((async () => iterator[method]())())).to.equal("x");
      }
      expect(events).to.eql(["next", "return"]);
    });

    it("does not grow as it yields", async () => {
      const from = (n) => (n > 20_000 ? pure() : Co.yield(n).flatMap(() => from(n + 1)));
      let sum = 0;
      for await (const n of adapt(Co, ensure(from(1), pure()), { maxDepth: 100 })) sum += n;
      expect(sum).to.equal(200_010_000);
    });
  });
}

describe("toAsyncIterator with a signal", () => {
  for (const when of ["at rest", "waiting"]) {
    it(`runs the finalizers once if it is cancelled while ${when}`, async () => {
      const { events, note } = journal();
      const controller = new AbortController();
      const body = ensure(
        seq(
          Co.yield(1),
          IO.promise(() => new Promise(() => {})),
        ),
        IO.promise(() => tick("left")).flatMap(note),
      );
      const iterator = toAsyncIterator(Co, body, { signal: controller.signal });
      await iterator.next();
      if (when === "at rest") controller.abort("reason");
      else tick().then(() => controller.abort("reason"));
      expect(await rejectionOf(iterator.next())).to.equal("reason");
      expect(events).to.eql(["left"]);
    });
  }
});
