import { expect } from "chai";
import { BarrierError, ensure, IO, lazy, perform, plain, pure, tryCatch } from "eff-vm";
import * as fibers from "eff-vm/concurrent";
import { all, fork, join, runConcurrent, scope, simulate, sleep, timeout, yieldNow } from "eff-vm/concurrent";
import { rejectionOf } from "../support/failures.js";
import { journal, seq } from "../support/programs.js";

const S = fibers.sharedState("S");
const Q = fibers.queue("Q");
const inPlain = (m) => plain([], () => perform(m));

describe("a fiber in a plain function", () => {
  it("keeps its turn through any number of operations that need not wait", () => {
    const adding = plain([S], () => {
      for (let i = 0; i < 2000; i++) perform(S.put(perform(S.get()) + 1));
    });
    for (const seed of [1, 2, 3])
      expect(simulate(fibers.runSharedState(S, 0, all([adding, adding])), { seed }).state).to.equal(4000);
  });

  it("forks many children", () => {
    const forking = plain([], () => Array.from({ length: 1500 }, (_, i) => perform(fork(pure(i)))));
    expect(simulate(scope(forking.flatMap((children) => join(children.at(-1)))))).to.equal(1499);
  });

  const waits = {
    sleep: [sleep(1), /sleep/],
    yieldNow: [yieldNow(), /yieldNow/],
    "an empty queue": [Q.read(), /Q.read/],
    all: [all([pure(1)]), /all, race or timeout/],
    timeout: [timeout(1, pure(1)), /all, race or timeout/],
    scope: [scope(pure(1)), /scope/],
  };
  for (const [name, [wait, words]] of Object.entries(waits))
    it(`cannot wait for ${name}, and goes on as if it had not tried`, () => {
      const tried = tryCatch(inPlain(wait), pure).flatMap((error) =>
        Q.read().map((item) => ({ error, item })),
      );
      const [{ error, item }] = simulate(
        fibers.runQueue(Q, { capacity: 1 }, all([tried, seq(sleep(5), Q.write(7))])),
      );
      expect(error).to.be.instanceOf(BarrierError).with.property("message").that.matches(words);
      expect(item).to.eql({ done: false, value: 7 });
    });

  it("cannot wait for a promise", async () => {
    const error = await rejectionOf(runConcurrent(inPlain(IO.promise(async () => {}))));
    expect(error).to.be.instanceOf(BarrierError).with.property("message").that.includes("IO.promise");
  });

  it("may run a simulation of its own", () => {
    expect(simulate(plain([], () => simulate(all([sleep(1).map(() => 1), pure(2)]))))).to.eql([1, 2]);
  });

  describe("that is cancelled", () => {
    /** Cancels the run from inside the plain function, which then performs `m`. */
    async function eventsOf(m, around = (body) => body) {
      const { events, note } = journal();
      const controller = new AbortController();
      const body = plain([], () => {
        try {
          controller.abort("stop");
          perform(m);
          events.push("went on");
        } catch {
          events.push("caught");
        } finally {
          events.push("finally");
        }
      });
      const program = fibers.runSharedState(
        S,
        0,
        ensure(seq(around(body), sleep(1), note("after")), note("ensure")),
      );
      expect(await rejectionOf(runConcurrent(program, { signal: controller.signal }))).to.equal("stop");
      return events;
    }

    it("leaves through the plain frames", () => {
      const { events, note } = journal();
      const ending = plain([], () => {
        try {
          perform(fibers.endFiber());
        } catch {
          events.push("caught");
        } finally {
          events.push("finally");
        }
      });
      simulate(scope(seq(fork(ensure(seq(ending, note("after")), note("ensure"))), sleep(1))));
      expect(events).to.eql(["caught", "finally", "ensure"]);
    });

    it("does so at a wait, or at an operation on something shared", () => {
      for (const m of [sleep(1), S.get()]) expect(cancelledAt(m)).to.eql(["finally", "ensure"]);
    });

    it("is not cut short in a finalizer or under a mask", () => {
      expect(cancelledAt(S.get(), (body) => ensure(pure(), body))).to.eql(["went on", "finally", "ensure"]);
      expect(cancelledAt(ensure(pure(), S.get()))).to.eql(["went on", "finally", "ensure"]);
      expect(cancelledAt(S.get(), (body) => fibers.maskCancellation(() => body))).to.eql([
        "went on",
        "finally",
        "ensure",
      ]);
    });

    it("cleans up in a finally, with operations on something shared", () => {
      const body = plain([S], () => {
        try {
          perform(sleep(1));
        } finally {
          perform(S.put(perform(S.get()) + 1));
          perform(inPlain(S.modify((n) => n + 1)));
        }
      });
      const masked = fibers.maskCancellation(() => sleep(10));
      const { value, state } = simulate(fibers.runSharedState(S, 0, timeout(5, seq(masked, body))));
      expect([value.ok, state]).to.eql([false, 2]);
    });

    it("by the run's signal does not get past its next wait", async () => {
      expect(await eventsOf(S.get()))
        .to.include.members(["finally", "ensure"])
        .and.not.include("after");
    });

    /** The fiber is cancelled while it is masked, and comes to the plain function before it has noticed. */
    function cancelledAt(m, around = (body) => body) {
      const { events, note } = journal();
      const body = plain([], () => {
        try {
          perform(m);
          events.push("went on");
        } finally {
          events.push("finally");
        }
      });
      const masked = fibers.maskCancellation(() => sleep(10));
      const fiber = ensure(
        seq(
          masked,
          lazy(() => around(body)),
          sleep(1),
          note("after"),
        ),
        note("ensure"),
      );
      simulate(fibers.runSharedState(S, 0, timeout(5, fiber)));
      return events;
    }
  });
});
