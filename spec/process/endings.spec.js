import { expect } from "chai";
import { ensure, gen, interpret, lazy, pure } from "eff-vm";
import {
  all,
  DeadlockError,
  lock,
  now,
  queue,
  race,
  runLock,
  runQueue,
  runQueueList,
  simulate,
  sleep,
  timeout,
} from "eff-vm/concurrent";
import {
  CrashLog,
  exit,
  flush,
  ProcessDownError,
  receive,
  receiveMap,
  receiveWatching,
} from "eff-vm/process";
import { runProcesses, self, send, spawn, spawnLink, supervise } from "eff-vm/process";
import { inOrder, logged, untilCancelled } from "../support/fibers.js";

const stopping = (note, name, ms = 10) =>
  untilCancelled(
    inOrder(
      now().flatMap((time) => note(`${name} at ${time}`)),
      sleep(ms),
    ),
  );

describe("the end of a system of processes", () => {
  const endings = {
    "main returns": (start) => runProcesses(inOrder(start, sleep(100))),
    "a timeout": (start) => timeout(100, runProcesses(inOrder(start, sleep(1000)))),
  };
  for (const [how, ending] of Object.entries(endings)) {
    it(`stops a process before those it started, and the later of two first, when ${how}`, () => {
      const program = logged((note) => {
        const b = inOrder(spawnLink(stopping(note, "b's helper")), stopping(note, "b"));
        const supervisor = supervise({ strategy: "oneForOne" }, { a: stopping(note, "a"), b });
        return ending(inOrder(spawnLink(stopping(note, "logger")), spawn(supervisor))).map(() => {});
      });
      expect(simulate(program)).to.eql(["b at 100", "a at 110", "b's helper at 120", "logger at 130"]);
    });
  }

  it("gives up its order if a finalizer needs what an earlier process holds", () => {
    const K = lock("K");
    const program = logged((note) =>
      runLock(
        K,
        runProcesses(
          inOrder(spawn(K.hold(receive())), spawn(untilCancelled(K.hold(note("flushed")))), pure()),
        ),
      ),
    );
    expect(simulate(program)).to.eql(["flushed"]);
  });

  it("comes though a finalizer spawns", () => {
    const phoenix = lazy(() => untilCancelled(spawn(phoenix)));
    expect(simulate(runProcesses(spawn(phoenix).map(() => "ended")))).to.equal("ended");
  });

  it("runs the finalizers behind one that is stuck, and reports the deadlock", () => {
    const log = [];
    const first = untilCancelled(lazy(() => pure(log.push("first"))));
    expect(() => simulate(runProcesses(inOrder(spawn(first), spawn(untilCancelled(receive())))))).to.throw(
      DeadlockError,
    );
    expect(log).to.eql(["first"]);
  });
});

describe("shutdownWithin", () => {
  it("reports a child that is late, goes on, and does not wait for it at the end", () => {
    const program = logged((note) => {
      const stuck = ensure(
        untilCancelled(timeout(1e9, untilCancelled(sleep(Infinity)))),
        note("its outer finalizer"),
      );
      const supervisor = supervise(
        { strategy: "oneForOne", shutdownWithin: 50 },
        { a: stopping(note, "a"), stuck },
      );
      const report = (_pid, { error }) => note(String(error));
      return interpret(CrashLog, runProcesses(inOrder(spawn(supervisor), sleep(1))), { report }).flatMap(now);
    });
    expect(simulate(program)).to.eql([
      "ShutdownTimeoutError: The child stuck did not shut down within 50 ms.",
      "a at 51",
      "its outer finalizer",
      61,
    ]);
  });

  it("bounds the whole tree under the child", () => {
    const sub = supervise(
      { strategy: "oneForOne" },
      { a: untilCancelled(sleep(1e6)), b: untilCancelled(sleep(1e6)) },
    );
    const system = runProcesses(
      inOrder(spawn(supervise({ strategy: "oneForOne", shutdownWithin: 100 }, { sub })), sleep(1)),
    );
    expect(simulate(interpret(CrashLog, system, { report: () => pure() }).flatMap(now))).to.equal(101);
  });

  it("must be a delay", () => {
    for (const shutdownWithin of [-1, "5"])
      expect(() => supervise({ strategy: "oneForOne", shutdownWithin }, {})).to.throw("shutdownWithin");
  });
});

describe("receiveWatching", () => {
  function withChild(child, use) {
    const main = self().flatMap((me) => spawn(child(me)));
    return simulate(interpret(CrashLog, runProcesses(main.flatMap(use)), { report: () => pure() }));
  }

  it("gives a message that was sent before the death, and leaves no Down", () => {
    const got = withChild(
      (me) => send(me, "last words"),
      (pid) => all([receiveWatching(pid)]).flatMap(([first]) => flush().map((rest) => [first, rest])),
    );
    expect(got).to.eql(["last words", []]);
  });

  it("fails with the reason when the process dies", () => {
    const child = (me) => inOrder(send(me, "other"), sleep(5), exit({ kind: "error", error: "why" }));
    const watching = (pid) => race([0, 1].map(() => receiveWatching(pid, (message) => message !== "other")));
    expect(() => withChild(child, watching))
      .to.throw(ProcessDownError)
      .with.deep.property("reason", { kind: "error", error: "why" });
  });
});

describe("receiveMap", () => {
  it("gives what the selector makes of a message, and leaves the others", () => {
    const main = gen(function* () {
      for (const message of ["a", { n: 0 }, "b"]) yield* send(yield* self(), message);
      return [yield* receiveMap((message) => message.n), yield* flush()];
    });
    expect(simulate(runProcesses(main))).to.eql([0, ["a", "b"]]);
  });
});

describe("a queue's drain", () => {
  const Q = queue("Q");

  it("takes all that is there in one step, and does not wait", () => {
    const items = [...Array(2000).keys()];
    const drained = inOrder(...items.map(Q.write), all([Q.drain(), Q.write("later")])).flatMap(([first]) =>
      all([Q.drain(), Q.drain()]).map((rest) => [first, ...rest]),
    );
    expect(simulate(runQueue(Q, {}, drained))).to.eql([items, ["later"], []]);
  });

  it("leaves an item for a reader that came first", () => {
    const writing = inOrder(...[1, 2, 3].map(Q.write), Q.drain());
    expect(simulate(runQueue(Q, {}, all([Q.read(), writing])))).to.eql([{ done: false, value: 1 }, [2, 3]]);
  });

  it("works under a handler that knows only the operations", () => {
    expect(simulate(runQueueList(Q, [1, 2], Q.drain()))).to.eql([1, 2]);
  });
});
