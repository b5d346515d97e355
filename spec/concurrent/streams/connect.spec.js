import { expect } from "chai";
import {
  connect,
  coroutine,
  ensure,
  forEach,
  input,
  NonDet,
  perform,
  plain,
  pure,
  run,
  runNonDetAll,
  tryCatch,
} from "eff-vm";
import {
  all,
  background,
  CancelledError,
  explore,
  lock,
  now,
  race,
  runLock,
  simulate,
  sleep,
  timeout,
  yieldNow,
} from "eff-vm/concurrent";
import { interrupt, spawn } from "eff-vm/process";
import { thrownBy } from "../../support/failures.js";
import { everyResult, forever, inOrder, logged, raise, Stop, stoppable } from "../../support/fibers.js";
import { system } from "../../support/servers.js";

const [Out, In] = [coroutine("Out"), input("In")];
const next = In.read().map(({ done, value }) => (done ? "done" : value));
const within = (ms) => timeout(ms, next).map(({ ok, value }) => (ok ? value : "quiet"));
const each = (...steps) => forEach(steps, (step) => step);
const slowly = (ms, ...items) => forEach(items, (item) => inOrder(sleep(ms), Out.yield(item)));
const piped = (producer, consumer) => simulate(connect(Out, In, producer, consumer));

describe("connect among fibers", () => {
  it("keeps the producer's sleep going through timeouts", () => {
    expect(piped(slowly(25, "a"), each(within(10), within(10), within(10), now(), next))).to.eql([
      "quiet",
      "quiet",
      "a",
      25,
      "done",
    ]);
  });

  it("serves a reader that only polls", () => {
    const poll = within(0).flatMap((got) => (got === "quiet" ? inOrder(sleep(1), poll) : pure(got)));
    expect(piped(inOrder(sleep(3), slowly(3, "a")), timeout(100, poll)).value).to.equal("a");
  });

  it("carries the producer's own fibers from reader to reader", () => {
    const producer = background(forever(sleep(4)), all([slowly(15, "a"), slowly(30, "b")]));
    expect(piped(producer, each(within(10), next, within(1), next, next))).to.eql([
      "quiet",
      "a",
      "quiet",
      "b",
      "done",
    ]);
  });

  it("waits for the whole finalizer of a producer that is between two yields", () => {
    const program = logged((note) => {
      const closing = inOrder(sleep(5), Out.yield("unheard"), note("closed"));
      return inOrder(connect(Out, In, ensure(slowly(50, "a"), closing), within(10)), now());
    });
    expect(simulate(program)).to.eql(["closed", 15]);
  });

  it("reports a failure to close, unless the consumer has thrown", () => {
    const producer = ensure(slowly(50, "a", "b"), raise("cannot close"));
    for (const read of [next, within(10)]) {
      expect(thrownBy(() => piped(producer, read))).to.equal("cannot close");
      expect(thrownBy(() => piped(producer, inOrder(read, raise("consumer"))))).to.equal("consumer");
    }
  });

  it("does not say done when an abort has unwound the producer", () => {
    const program = stoppable(connect(Out, In, Stop.stop(), ensure(next, next)));
    expect(thrownBy(() => run(program))).to.be.instanceOf(CancelledError);
  });

  it("throws an interrupt into the reader, and not the producer", () => {
    const program = system(function* () {
      let got;
      const consumer = each(
        tryCatch(within(100), ({ name }) => pure(name)),
        next,
      );
      const pid = yield* spawn(connect(Out, In, slowly(10, "a"), consumer).map((items) => (got = items)));
      yield* inOrder(sleep(1), interrupt(pid, { kind: "error", error: "wake up" }), sleep(50));
      return got;
    });
    expect(simulate(program)).to.eql(["InterruptError", "a"]);
  });

  it("can still be copied by a choice outside", () => {
    const consumer = inOrder(within(1), next, NonDet.choose([0, 0]), each(within(1), next));
    expect(simulate(runNonDetAll(connect(Out, In, slowly(5, 1, 2), consumer)))).to.eql([
      ["quiet", 2],
      ["quiet", 2],
    ]);
  });

  it("is read from a plain function in a child", () => {
    expect(piped(Out.yield(1), all([plain([In], () => perform(next))]))).to.eql([1]);
  });

  it("lets the producer take a lock that its reader holds", () => {
    const Lock = lock("Lock");
    const program = connect(Out, In, Lock.hold(pure(1)).flatMap(Out.yield), all([Lock.hold(next)]));
    expect(simulate(runLock(Lock, program))).to.eql([1]);
  });

  it("loses nothing in any interleaving", () => {
    const producer = forEach([1, 2], (item) => inOrder(yieldNow(), Out.yield(item)));
    const consumer = each(race([next, yieldNow()]), next, next, next);
    const program = connect(Out, In, producer, consumer);
    const expected = [",1,2,done", "1,2,done,done"];
    expect(everyResult(program)).to.eql(expected);
    expect(new Set([...explore(program, { reduce: true })].map(({ value }) => String(value)))).to.have.keys(
      expected,
    );
  });

  it("does not grow the stack with the number of timeouts", () => {
    const poll = (count) => within(1).flatMap((got) => (got === "quiet" ? poll(count + 1) : pure(count)));
    expect(simulate(connect(Out, In, slowly(5000.5, "a"), poll(0)), { maxDepth: 200 })).to.equal(5000);
  });
});
