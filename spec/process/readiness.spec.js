import { expect } from "chai";
import { ArgumentError, ensure, evalState, lazy, pure, state, tryCatch } from "eff-vm";
import { now, sleep } from "eff-vm/concurrent";
import {
  childOf,
  client,
  exit,
  implement,
  monitor,
  protocol,
  ReadyTimeoutError,
  RestartLimitError,
  serve,
  shutdown,
  spawn,
  withReady,
} from "eff-vm/process";
import { inOrder } from "../support/fibers.js";
import { BOOM, gives, givesSimulated, nextDown, outcomes } from "../support/servers.js";
import { cast, crash, failingFirst, group, idle, logs } from "../support/supervisors.js";

describe("a child that asks to be waited for", () => {
  it(
    "holds up its siblings, and those of its supervisor",
    logs("+a@0 !a@10 +b@10 !b@15 +c@15", {}, ({ plain, slow }) => ({
      inner: group({ a: slow("a", sleep(10)), b: slow("b", sleep(5)) }),
      c: plain("c"),
    })),
  );

  it("is ready before the next starts, under every schedule", () => {
    const main = function* () {
      const { plain, slow, read } = cast();
      yield* spawn(group({ a: slow("a", sleep(1)), b: plain("b") }));
      yield* sleep(5);
      return read();
    };
    expect(outcomes(main)).to.eql(["+a@0 !a@1 +b@1"]);
  });

  it(
    "is restarted if it crashes first, while the rest wait",
    logs("+a@0 -a@5 +a@5 !a@5 +b@5", {}, ({ plain, slow }) => ({
      a: slow("a", failingFirst(1, inOrder(sleep(5), exit(BOOM)))),
      b: plain("b"),
    })),
  );

  it(
    "is not taken for ready while it cleans up after a crash",
    logs("+a@0 -a@0 +a@5 -a@5 end@10", { maxRestarts: 1 }, ({ plain, slow }) => ({
      a: ensure(slow("a", exit(BOOM)), sleep(5)),
      b: plain("b"),
    })),
  );

  it(
    "may catch a failure and try again",
    logs("+a@5 !a@10 +b@10", {}, ({ plain, slow }) => {
      const failing = withReady(() => {
        throw new Error("refused");
      });
      return { a: tryCatch(failing, () => inOrder(sleep(5), slow("a", sleep(5)))), b: plain("b") };
    }),
  );

  it(
    "lets the rest start if it ends normally",
    logs("+a@0 -a@5 +b@5", {}, ({ plain, slow }) => ({
      a: slow("a", inOrder(sleep(5), exit())),
      b: plain("b"),
    })),
  );

  it(
    "is waited for until each of its requests is met, however often one says so",
    logs("+a@0 !a@5 +b@5", {}, ({ plain, slow }) => ({
      a: withReady((outer) => slow("a", inOrder(outer, outer, sleep(5)))),
      b: plain("b"),
    })),
  );

  it(
    "is restarted after readyWithin, which no longer applies once it is ready",
    logs("+a@0 -a@50 +a@50 !a@50 +b@50", { readyWithin: 50 }, ({ plain, slow }) => ({
      a: slow("a", failingFirst(1, idle)),
      b: plain("b"),
    })),
  );

  it(
    "is named in the reason of a supervisor that gives up on it",
    givesSimulated([true, true, "The child a was not ready within 50 ms.", 200], function* () {
      yield* monitor(yield* spawn(group({ a: withReady(() => idle) }, { readyWithin: 50 })));
      const { error } = yield* nextDown;
      const cause = error.cause.error;
      return [
        error instanceof RestartLimitError,
        cause instanceof ReadyTimeoutError,
        cause.message,
        yield* now(),
      ];
    }),
  );

  it(
    "is shut down with its supervisor, and the rest never start",
    logs(
      "+a@0 +b@0 -b@5 -a@5 end@5",
      {},
      ({ plain, slow }) => ({ a: plain("a"), b: slow("b", idle), c: plain("c") }),
      (supervisor) => inOrder(sleep(5), shutdown(supervisor)),
    ),
  );

  it("leaves no child behind, wherever in the start a shutdown comes", () => {
    const main = function* () {
      const { plain, slow, read } = cast();
      yield* shutdown(yield* spawn(group({ a: slow("a", pure()), b: plain("b") })));
      yield* sleep(1);
      return read().replace(/@0|!a@0| /g, "");
    };
    expect(outcomes(main)).to.include("+a-a").and.to.include("+a+b-b-a");
    expect(["", "+a-a", "+a+b-b-a"]).to.include.members(outcomes(main));
  });

  it(
    "does not keep the supervisor from restarting an earlier child",
    logs(
      "+a@0 +b@0 -a@5 -b@5 +a@5 +b@5 !b@25 +c@25",
      { strategy: "restForOne" },
      ({ plain, slow }) => ({ a: plain("a"), b: slow("b", sleep(20)), c: plain("c") }),
      (supervisor) => inOrder(sleep(5), crash(supervisor, "a")),
    ),
  );

  it(
    "can be a server, whose init calls an earlier sibling through the tree",
    gives(42, function* () {
      const Value = protocol("Value", { get: "call" });
      const Kept = state("Kept");
      const holding = (find) =>
        evalState(
          Kept,
          0,
          serve([implement(Value, { get: () => Kept.get() })], { init: () => find.flatMap(Kept.put) }),
        );
      const get = (name) =>
        lazy(() =>
          client(
            Value,
            childOf(root, "inner").flatMap((pid) => childOf(pid, name)),
          ).get(),
        );
      const inner = group({ a: holding(sleep(2).map(() => 21)), b: holding(get("a").map((n) => 2 * n)) });
      const root = yield* spawn(group({ inner }));
      return yield* get("b");
    }),
  );

  it(
    "does not terminate a server whose init has failed",
    logs("end@0", { maxRestarts: 0 }, ({ at, plain }) => ({
      a: serve([], { init: () => exit(BOOM), terminate: () => at("terminate") }),
      b: plain("b"),
    })),
  );

  it(
    "needs no supervisor",
    gives(1, function* () {
      return yield* withReady((ready) => ready.map(() => 1));
    }),
  );

  it("gets a warning if it asks too late", () => {
    const [printed, { error }] = [[], console];
    console.error = (text) => printed.push(text);
    try {
      logs("+b@0 +tardy@1 !tardy@1", {}, ({ plain, slow }) => ({
        tardy: inOrder(sleep(1), slow("tardy", pure())),
        b: plain("b"),
      }))();
    } finally {
      console.error = error;
    }
    expect(printed.join()).to.contain("The child tardy asked to be waited for");
  });

  it("refuses bad arguments", () => {
    expect(() => withReady(idle)).to.throw(ArgumentError);
    expect(() => serve([], { init: idle })).to.throw(ArgumentError);
    for (const readyWithin of [0, -1, "5", NaN, null])
      expect(() => group({}, { readyWithin })).to.throw(ArgumentError, "readyWithin");
  });
});
