import { expect } from "chai";
import {
  ArgumentError,
  bracket,
  ensure,
  error,
  gen,
  handle,
  IO,
  NonDet,
  NotAnEffError,
  onExit,
  pure,
  run,
  runError,
  runIO,
  runNonDetAll,
} from "eff-vm";
import { all, endFiber, race, runConcurrent, simulate, sleep, timeout } from "eff-vm/concurrent";
import { rejectionOf } from "../support/failures.js";
import { act, inOrder, raise, Stop, stoppable } from "../support/fibers.js";

describe("onExit", () => {
  const [boom, Fail] = [new Error("boom"), error("Fail")];
  const [ABORTED, CANCELLED] = [{ kind: "aborted" }, { kind: "cancelled" }];
  let exits;
  beforeEach(() => (exits = []));
  const told = (body) => onExit(body, (exit) => act(() => exits.push(exit)));

  it("is told of a result and of an exception, and changes neither", () => {
    expect(run(told(pure(1)))).to.equal(1);
    expect(() => run(told(raise(boom)))).to.throw(boom);
    expect(exits).to.eql([
      { kind: "returned", value: 1 },
      { kind: "threw", error: boom },
    ]);
  });

  it("is told of an abort, an Error effect and a discard", () => {
    expect(run(stoppable(told(told(Stop.stop(2)))))).to.equal(2);
    expect(run(runError(Fail, told(Fail.throw(3))))).to.eql({ ok: false, error: 3 });
    run(handle(Stop, told(Stop.stop()), { stop: (h) => h.control((k) => k.discard()) }));
    expect(exits).to.eql(Array(4).fill(ABORTED));
  });

  it("is told of a cancellation, through scopes, handlers and other finalizers", () => {
    const waiting = gen(function* () {
      yield* ensure(sleep(9), sleep(1));
    });
    simulate(timeout(1, told(stoppable(told(all([told(waiting)]))))));
    simulate(race([told(endFiber()), sleep(1)]));
    expect(exits).to.eql(Array(4).fill(CANCELLED));
  });

  it("tells the fiber that aborts from the one that is cancelled for it", () => {
    simulate(stoppable(told(all([told(sleep(9)), told(Stop.stop())]))));
    expect(exits).to.eql([ABORTED, CANCELLED, ABORTED]);
  });

  it("is told of an abort within the clean-up of a cancelled fiber", () => {
    simulate(timeout(1, told(ensure(sleep(9), stoppable(told(Stop.stop()))))));
    expect(exits).to.eql([ABORTED, CANCELLED]);
  });

  for (const runner of [runIO, runConcurrent])
    it(`is told of the signal of ${runner.name}`, async () => {
      const controller = new AbortController();
      const running = runner(told(IO.promise(() => new Promise(() => {}))), { signal: controller.signal });
      controller.abort("why");
      expect([await rejectionOf(running), exits]).to.eql(["why", [CANCELLED]]);
    });

  it("may wait, and is not cut short", () => {
    simulate(
      timeout(
        1,
        onExit(sleep(9), (exit) =>
          inOrder(
            sleep(5),
            act(() => exits.push(exit)),
          ),
        ),
      ),
    );
    expect(exits).to.eql([CANCELLED]);
  });

  it("runs once for each branch", () => {
    const values = run(runNonDetAll(told(NonDet.choose([1, 2]))));
    expect(values).to.have.lengthOf(2);
    expect(exits).to.eql(values.map((value) => ({ kind: "returned", value })));
  });

  it("replaces the exit with its own exception, and outer finalizers see that", () => {
    const failing = onExit(Stop.stop(), () => {
      throw boom;
    });
    expect(() => run(stoppable(told(failing)))).to.throw(boom);
    expect(exits).to.eql([{ kind: "threw", error: boom }]);
  });

  it("leaves the release of a bracket with its one argument", () => {
    run(bracket(pure("file"), pure, (...args) => act(() => exits.push(args))));
    expect(exits).to.eql([["file"]]);
  });

  it("checks its finalizer", () => {
    expect(() => onExit(pure(), pure())).to.throw(ArgumentError, "The finalizer of onExit");
    expect(() => run(onExit(pure(), () => 1))).to.throw(NotAnEffError, "onExit's finalizer");
  });
});
