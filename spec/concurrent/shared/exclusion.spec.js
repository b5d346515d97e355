import { expect } from "chai";
import {
  ArgumentError,
  effect,
  ensure,
  handle,
  interpret,
  lazy,
  NotAnEffError,
  pure,
  run,
  tryCatch,
} from "eff-vm";
import {
  all,
  lock,
  now,
  runLock,
  runLockPermissive,
  runSemaphore,
  runSharedState,
  scope,
  semaphore,
  sharedState,
  simulate,
  sleep,
  timeout,
  yieldNow,
} from "eff-vm/concurrent";
import { act, after, alwaysGives, interruptions, inTurn } from "./support.js";

const [L, S, Cell] = [lock("L"), semaphore("S"), sharedState("Cell")];
const Ask = effect("Ask", ["ask"]);
const answering = (answer, body) => interpret(Ask, body, { ask: () => pure(answer) });
const fail = () => {
  throw new Error("failed");
};
const caught = (body) => tryCatch(body, (error) => pure(error.message));

for (const [name, H, count, serve] of [
  ["a lock", L, 1, (body) => runLock(L, body)],
  ["a semaphore of 1", S, 1, (body) => runSemaphore(S, 1, body)],
  ["a semaphore of 2", S, 2, (body) => runSemaphore(S, 2, body)],
]) {
  describe(name, () => {
    const tries = all([1, 2, 3].map(() => H.tryHold(after(1, pure(1)), pure(0)))).map(
      ([a, b, c]) => a + b + c,
    );

    for (const [how, interrupt] of Object.entries(interruptions)) {
      it(`lets in no more than it should, and loses no permit to ${how}`, () => {
        const program = lazy(() => {
          let [inside, most] = [0, 0];
          const enter = act(() => (most = Math.max(most, ++inside)));
          const hold = H.hold(
            inTurn(
              enter,
              ensure(
                sleep(1),
                inTurn(
                  yieldNow(),
                  act(() => inside--),
                ),
              ),
            ),
          );
          const fibers = all([
            hold,
            hold,
            interrupt(hold, () => {}),
            interrupt(hold, () => {}),
            after(0.5, hold),
          ]);
          return serve(inTurn(fibers, tries)).map((free) => ({ free, most }));
        });
        alwaysGives(program, { free: count, most: count });
      });
    }

    it("serves fibers in the order in which they came", () => {
      const fibers = [0, 1, 2, 3].map((ms) =>
        after(ms, H.hold(now().flatMap((time) => after(10, pure(time))))),
      );
      alwaysGives(serve(all(fibers)), count === 1 ? [0, 10, 20, 30] : [0, 1, 10, 11]);
    });

    it("is given back after a failure", () => {
      alwaysGives(serve(inTurn(caught(H.hold(lazy(fail))), tries)), count);
    });

    it("runs bodies under the handlers of their own site", () => {
      const fibers = [1, 2, 3].map((x) => answering(x, H.tryHold(after(1, Ask.ask()), Ask.ask())));
      alwaysGives(answering(0, serve(all([...fibers, answering(4, H.hold(Ask.ask()))]))), [1, 2, 3, 4]);
    });

    it("refuses what is not an Eff, even if it would not run", () => {
      expect(() => simulate(serve(H.hold(() => pure())))).to.throw(NotAnEffError, "body of hold");
      expect(() => simulate(serve(H.tryHold(pure())))).to.throw(NotAnEffError, "orElse");
    });
  });
}

describe("holding", () => {
  it("a lock is reentrant for the holder, but not for its children", () => {
    const attempt = L.tryHold(pure("in"), pure("out"));
    alwaysGives(runLock(L, L.hold(scope(timeout(1, L.hold(attempt))))), { ok: true, value: "in" });
    alwaysGives(runLock(L, L.hold(inTurn(L.hold(pure()), all([attempt])))), ["out"]);
  });

  it("a lock lasts until the last of two coroutines in a fiber has left", () => {
    const Pause = effect("Pause", ["pause"]);
    const start = handle(Pause, L.hold(Pause.pause()), { pause: (h) => h.control((k) => pure(k)) });
    const other = all([L.tryHold(pure("in"), pure("out"))]);
    const program = start.flatMap((first) =>
      start.flatMap((second) =>
        inTurn(first(), other).flatMap((between) =>
          inTurn(second(), other).map((last) => [...between, ...last]),
        ),
      ),
    );
    expect(simulate(runLock(L, program))).to.deep.equal(["out", "in"]);
  });

  it("a permissive lock keeps nobody out, and needs no fibers", () => {
    const hold = L.hold(after(5, now()));
    expect(simulate(runLockPermissive(L, all([hold, hold])))).to.deep.equal([5, 5]);
    expect(run(runLockPermissive(L, L.tryHold(pure(1), pure(2))))).to.equal(1);
  });

  it("a semaphore needs a whole number of permits", () => {
    for (const count of [0, -1, 1.5, NaN, "1"])
      expect(() => runSemaphore(S, count, pure())).to.throw(ArgumentError);
  });
});

describe("shared state", () => {
  const increment = Cell.update((n) => after(1, pure({ value: n, state: n + 1 })));

  for (const [how, interrupt] of Object.entries(interruptions)) {
    it(`counts just the updates that finished, despite ${how}`, () => {
      const program = lazy(() => {
        let finished = 0;
        const count = () => finished++;
        const fibers = all([
          interrupt(increment, count),
          interrupt(increment, count),
          increment.map(count),
          increment.map(count),
        ]);
        return runSharedState(Cell, 0, fibers).map(({ state }) => state - finished);
      });
      alwaysGives(program, 0);
    });
  }

  it("keeps the old value if an update fails, and shows it during one", () => {
    for (const failing of [Cell.update(fail), Cell.modify(fail), Cell.update(() => after(1, lazy(fail)))])
      alwaysGives(runSharedState(Cell, 5, all([caught(failing), increment])), {
        value: ["failed", 5],
        state: 6,
      });
    alwaysGives(runSharedState(Cell, 5, all([increment, after(0.5, Cell.get())])), {
      value: [5, 5],
      state: 6,
    });
  });

  it("updates under the handlers of the site", () => {
    const update = Cell.update((old) => Ask.ask().map((state) => ({ value: old, state })));
    alwaysGives(answering(0, runSharedState(Cell, 1, inTurn(Cell.put(2), answering(3, update)))), {
      value: 2,
      state: 3,
    });
  });

  it("refuses bad arguments", () => {
    const update = (f) => () => simulate(runSharedState(Cell, 0, Cell.update(f)));
    expect(update(1)).to.throw(ArgumentError, "update");
    expect(update(() => 1)).to.throw(NotAnEffError, "update");
    expect(update(() => pure(1))).to.throw(ArgumentError, "{ value, state }");
    expect(() => Cell.modify(1)).to.throw(ArgumentError, "modify");
  });
});
