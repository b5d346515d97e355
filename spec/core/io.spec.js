import { expect } from "chai";
import { getEventListeners } from "node:events";
import { setImmediate as tick } from "node:timers/promises";
import { bracket, ensure, gen, handle, interpret, IO, pure, run, runIO, tryCatch } from "eff-vm";
import { rejectionOf } from "../support/failures.js";
import {
  Amb,
  answering,
  Ask,
  both,
  bothWays,
  captured,
  journal,
  Op,
  seq,
  Stop,
  stoppable,
  throwing,
} from "../support/programs.js";

const later = (value) => IO.promise(() => tick(value));

describe("runIO", () => {
  it("gives a promise, and rejects rather than throws", async () => {
    expect(await runIO(pure(1))).to.equal(1);
    expect(await rejectionOf(runIO(throwing("x")))).to.equal("x");
  });

  it("calls an action each time it runs", async () => {
    let calls = 0;
    const count = IO.sync(() => ++calls);
    const wait = IO.promise(async () => ++calls);
    expect(calls).to.equal(0);
    expect(await runIO(both(both(count, count), both(wait, wait)))).to.eql([
      [1, 2],
      [3, 4],
    ]);
  });

  it("keeps the handlers across a wait, apart from those of other runs", async () => {
    const m = gen(function* () {
      return [yield* later(1), yield* Ask.ask()];
    });
    expect(await Promise.all([runIO(answering("a", m)), runIO(answering("b", m))])).to.eql([
      [1, "a"],
      [1, "b"],
    ]);
  });

  it("lets a clause wait, and then use h", async () => {
    const op = (h) => later("late").flatMap((value) => h.abort(value));
    expect(await runIO(handle(Op, Op.op(), { op }))).to.equal("late");
  });

  const failures = {
    "a rejection": IO.promise(() => Promise.reject("x")),
    "a throw in IO.promise": IO.promise(() => {
      throw "x";
    }),
    "a throw in IO.sync": IO.sync(() => {
      throw "x";
    }),
  };
  for (const [name, failing] of Object.entries(failures)) {
    it(`delivers ${name} as an exception`, async () => {
      const m = gen(function* () {
        try {
          yield* failing;
        } catch (error) {
          return [error, yield* later("after")];
        }
      });
      expect(await runIO(m)).to.eql(["x", "after"]);
      const { events, note } = journal();
      expect(await rejectionOf(runIO(ensure(failing, note("left"))))).to.equal("x");
      expect(events).to.eql(["left"]);
    });
  }

  it("resumes a continuation many times across waits", async () => {
    const toss = Amb.flip().flatMap((side) => later(side ? "H" : "T"));
    expect(await runIO(bothWays(both(toss, toss).map((pair) => pair.join(""))))).to.eql([
      "HH",
      "HT",
      "TH",
      "TT",
    ]);
  });

  it("resumes one continuation in runs that overlap", async () => {
    const k = run(
      captured(
        Op.op()
          .flatMap(later)
          .map((n) => n * 2),
      ),
    );
    expect(await Promise.all([1, 2, 3].map((n) => runIO(k(n))))).to.eql([2, 4, 6]);
  });

  it("serves an effect that a user may handle instead", () => {
    const clauses = { sync: (action) => pure(action()), promise: () => pure("mock") };
    expect(
      run(
        interpret(
          IO,
          both(
            IO.sync(() => 1),
            later(2),
          ),
          clauses,
        ),
      ),
    ).to.eql([1, "mock"]);
  });
});

describe("cancelling runIO", () => {
  let controller, events, note;
  beforeEach(() => {
    controller = new AbortController();
    ({ events, note } = journal());
  });

  const cancelled = (m) => rejectionOf(runIO(m, { signal: controller.signal }));
  /** A wait that never ends, during which the run is cancelled. */
  const hang = IO.promise((signal) => {
    signal.addEventListener("abort", () => events.push(`signalled ${signal.reason}`));
    tick().then(() => controller.abort("reason"));
    return new Promise(() => {});
  });
  /** A wait during which the run is cancelled. It gives whether its own signal fired. */
  const outlast = IO.promise(async (signal) => {
    await tick();
    controller.abort("reason");
    await tick();
    return signal.aborted ? "cut short" : "whole";
  });

  it("signals the wait, runs the finalizers in order, and rejects with the reason", async () => {
    const m = gen(function* () {
      try {
        yield* bracket(
          pure(),
          () => ensure(seq(hang, note("rest")), note("ensure")),
          () => note("release"),
        );
      } catch {
        yield* note("catch");
      } finally {
        yield* note(yield* Ask.ask());
      }
    });
    expect(await cancelled(answering("finally", m))).to.equal("reason");
    expect(events).to.eql(["signalled reason", "ensure", "release", "finally"]);
  });

  it("runs nothing if the signal has already fired", async () => {
    controller.abort("early");
    expect(await cancelled(note("ran"))).to.equal("early");
    expect(events).to.eql([]);
  });

  it("starts no wait after the signal has fired", async () => {
    const m = seq(
      IO.sync(() => controller.abort("reason")),
      IO.promise(async () => events.push("started")),
    );
    expect(await cancelled(ensure(m, note("left")))).to.equal("reason");
    expect(events).to.eql(["left"]);
  });

  it("does not go on when the abandoned promise settles", async () => {
    expect(await cancelled(seq(outlast, note("rest")))).to.equal("reason");
    await tick().then(tick).then(tick);
    expect(events).to.eql([]);
  });

  it("waits for finalizers that wait", async () => {
    const m = gen(function* () {
      try {
        yield* ensure(hang, later("ensure").flatMap(note));
      } finally {
        yield* note(yield* later("finally"));
      }
    });
    expect(await cancelled(m)).to.equal("reason");
    expect(events).to.eql(["signalled reason", "ensure", "finally"]);
  });

  it("unwinds a clause that waits, and its send site", async () => {
    await cancelled(
      interpret(Op, ensure(Op.op(), note("send site")), { op: () => ensure(hang, note("clause")) }),
    );
    expect(events).to.eql(["signalled reason", "clause", "send site"]);
  });

  for (const [way, leave] of Object.entries({
    return: pure(),
    exception: throwing("x"),
    abort: Stop.stop(),
  })) {
    it(`does not cut short a finalizer that is running after a ${way}`, async () => {
      const m = stoppable(tryCatch(ensure(leave, outlast.flatMap(note)), pure));
      expect(await cancelled(seq(m, later(), note("rest")))).to.equal("reason");
      expect(events).to.eql(["whole"]);
    });
  }

  it("does not cut short a release", async () => {
    expect(await cancelled(bracket(pure(), pure, () => outlast.flatMap(note)))).to.equal("reason");
    expect(events).to.eql(["whole"]);
  });

  it("does not cut short an acquire, and releases what it gave", async () => {
    expect(await cancelled(bracket(outlast, () => seq(later(), note("used")), note))).to.equal("reason");
    expect(events).to.eql(["whole"]);
  });

  it("rejects with the exception of a finalizer that throws", async () => {
    expect(await cancelled(ensure(ensure(hang, throwing("new")), note("outer")))).to.equal("new");
    expect(events).to.eql(["signalled reason", "outer"]);
  });

  it("leaves no listener on the signal", async () => {
    await runIO(seq(later(), later()), { signal: controller.signal });
    expect(getEventListeners(controller.signal, "abort")).to.eql([]);
  });
});
