import { expect } from "chai";
import { ArgumentError, interpret, lazy, pure, run, tryCatch } from "eff-vm";
import {
  all,
  ClosedQueueError,
  mvar,
  mvarView,
  now,
  queue,
  runMVar,
  runMVarView,
  runQueue,
  runQueueList,
  simulate,
  timeout,
} from "eff-vm/concurrent";
import { act, after, always, alwaysGives, interruptions, inTurn } from "./support.js";

const Q = queue("Q");
const item = (value) => ({ done: false, value });
const collect = (...steps) =>
  steps.reduce((before, step) => before.flatMap((xs) => step.map((x) => [...xs, x])), pure([]));
const unlessClosed = (body) =>
  tryCatch(body, (error) => {
    if (error instanceof ClosedQueueError) return pure("closed");
    throw error;
  });

describe("a queue", () => {
  for (const capacity of [0, 1, 2, Infinity]) {
    for (const [how, interrupt] of Object.entries(interruptions)) {
      for (const closeAt of [1, 2]) {
        it(`of capacity ${capacity}, closed at ${closeAt}, gives just what was written despite ${how}`, () => {
          const program = lazy(() => {
            const [written, read] = [[], []];
            const write = (x) => unlessClosed(interrupt(Q.write(x), () => written.push(x)));
            const note = (next) => next && !next.done && read.push(next.value);
            const fibers = all([
              write(1),
              write(2),
              write(3),
              write(4),
              after(1, interrupt(Q.read(), note)),
              after(1, Q.tryRead().map(note)),
              after(closeAt, Q.close()),
            ]);
            const rest = Q.readEach((x) => act(() => read.push(x)));
            return runQueue(Q, { capacity }, inTurn(fibers, rest)).map(() => ({ written, read }));
          });
          always(program, ({ written, read }) => expect(read.sort()).to.deep.equal(written.sort()));
        });
      }

      it(`of capacity ${capacity} wakes the next reader when the first leaves by ${how}`, () => {
        const program = lazy(() => {
          const read = [];
          const fibers = all([
            interrupt(Q.read(), (next) => read.push(next.value)),
            after(
              0.5,
              Q.readEach((x) => act(() => read.push(x))),
            ),
            after(1, Q.write("a")),
            after(
              2,
              act(() => [...read]).flatMap((seen) => Q.close().map(() => seen)),
            ),
          ]);
          return runQueue(Q, { capacity }, fibers).map((results) => results[3]);
        });
        alwaysGives(program, ["a"]);
      });
    }

    it(`of capacity ${capacity} holds that many before a writer waits`, () => {
      const writes = collect(...[1, 2, 3].map((x) => timeout(1, Q.write(x)).map(({ ok }) => ok)));
      alwaysGives(
        runQueue(Q, { capacity }, writes),
        [1, 2, 3].map((x) => x <= capacity),
      );
    });

    it(`of capacity ${capacity} serves readers, and writers, in the order in which they came`, () => {
      const early = [1, 2, 3].map((ms) => after(ms, Q.read()));
      const writer = after(4, inTurn(Q.write(1), Q.write(2), Q.write(3), Q.tryRead()));
      alwaysGives(runQueue(Q, { capacity }, all([...early, writer])), [item(1), item(2), item(3), null]);
      const writers = [1, 2, 3].map((x) => after(x, Q.write(x)));
      const reader = after(4, collect(Q.peek(), Q.read(), Q.tryRead(), Q.tryPeek(), Q.read(), Q.tryRead()));
      alwaysGives(
        runQueue(Q, { capacity }, all([reader, ...writers])).map(([seen]) => seen),
        [...[1, 1, 2, 3, 3].map(item), null],
      );
    });
  }

  it("never lets tryRead wait for a writer that has gone", () => {
    const fibers = all([after(1, inTurn(Q.tryRead(), now())), timeout(1, Q.write(1))]);
    alwaysGives(
      runQueue(Q, { capacity: 0 }, fibers).map(([time]) => time),
      1,
    );
  });

  it("ends its readers and peekers when it closes, and refuses writes", () => {
    const done = (wait) => wait.map((next) => next.done);
    const closer = after(1, inTurn(Q.close(), Q.close(), unlessClosed(Q.tryWrite(1))));
    alwaysGives(runQueue(Q, {}, all([done(Q.read()), done(Q.read()), done(Q.peek()), closer])), [
      true,
      true,
      true,
      "closed",
    ]);
  });

  it("can be swapped for a list, or for a handler of one's own", () => {
    const seen = [];
    const copy = Q.readEach((x) => act(() => seen.push(x)));
    run(runQueueList(Q, [1, undefined, 3], copy));
    expect(seen).to.deep.equal([1, undefined, 3]);
    expect(() => run(runQueueList(Q, [], Q.write(1)))).to.throw(ClosedQueueError, "read-only");
    const names = ["write", "read", "peek", "tryWrite", "tryRead", "tryPeek", "close"];
    expect(
      run(interpret(Q, Q.read(), Object.fromEntries(names.map((name) => [name, () => pure(name)])))),
    ).to.equal("read");
  });

  it("refuses bad arguments", () => {
    for (const capacity of [-1, 0.5, NaN, "1", null])
      expect(() => runQueue(Q, { capacity }, pure())).to.throw(ArgumentError, "capacity");
    expect(() => runQueue(Q, pure())).to.throw(ArgumentError, "options");
    expect(() => Q.readEach(1)).to.throw(ArgumentError, "readEach");
  });
});

describe("an MVar", () => {
  const [M, View] = [mvar("M"), mvarView("View")];

  it("holds one value, which may be undefined", () => {
    const steps = collect(
      M.tryPut(1),
      M.tryPeek(),
      M.take(),
      M.tryTake(),
      M.tryPut(2),
      M.peek(),
      M.tryTake(),
    );
    alwaysGives(runMVar(M, { value: undefined }, steps), [
      false,
      { ok: true, value: undefined },
      undefined,
      { ok: false },
      true,
      2,
      { ok: true, value: 2 },
    ]);
  });

  it("shows a value to every view, though it is taken at once", () => {
    const fibers = all([View.peek(), View.peek(), M.take(), after(1, M.put(7))]);
    alwaysGives(runMVar(M, {}, runMVarView(View, M, fibers)), [7, 7, 7, undefined]);
  });

  it("is named in a deadlock", () => {
    expect(() => simulate(runMVar(M, {}, M.take()))).to.throw(/deadlock[^]*an item from M/i);
  });

  it("refuses bad arguments", () => {
    expect(() => runMVar(M, 1, pure())).to.throw(ArgumentError, "{ value }");
    expect(() => runMVarView(View, Q, pure())).to.throw(ArgumentError, "an MVar");
  });
});
