import { expect } from "chai";
import { execFileSync } from "node:child_process";
import { ensure, gen, handle, lazy, pure, tryCatch } from "eff-vm";
import { all, DeadlockError, now, race, runConcurrent, simulate, sleep, timeout } from "eff-vm/concurrent";
import * as P from "eff-vm/process";
import { act, everyResult, forever, inOrder, logged, raise } from "../support/fibers.js";

const { exit, flush, interrupt, isAlive, isDown, link, monitor, receive, receiveWithin } = P;
const { runProcesses, self, send, shutdown, spawn, spawnLink, unlink } = P;

const OOPS = { kind: "error", error: "oops" };
const BOOM = new Error("boom");
const idle = receive(() => false);
const caught = (body) => tryCatch(body, (error) => pure(error.reason?.kind ?? error));
const crashOnCue = inOrder(receive(), exit(OOPS));

/** The notes of `main`, the kinds of the crashes that were reported, and its result. */
const program = (main) =>
  logged((note) =>
    handle(P.CrashLog, runProcesses(gen(() => main(note))), {
      report: (_h, _pid, reason) => note(`reported ${reason.kind}`),
    }),
  );

function everywhere(title, expected, main) {
  it(title, async () => {
    expect(simulate(program(main))).to.eql(expected);
    for (let seed = 0; seed < 20; seed++)
      expect(simulate(program(main), { seed }), `seed ${seed}`).to.eql(expected);
    expect(await runConcurrent(program(main))).to.eql(expected);
  });
}

/** Runs `body` in a monitored process, does `poke` to it once it waits, and gives its exit reason. */
const fate = (body, poke = () => pure()) =>
  gen(function* () {
    const me = yield* self();
    const pid = yield* spawn(inOrder(receive(), send(me, "started"), body));
    const ref = yield* monitor(pid);
    yield* inOrder(
      send(pid, "go"),
      receive((m) => m === "started"),
      sleep(1),
      poke(pid),
    );
    const down = yield* receive(isDown);
    expect(down.ref).to.equal(ref);
    expect(down.pid).to.equal(pid);
    return down.reason;
  });

describe("processes", () => {
  everywhere("shuts the others down when main ends", ["child", "parent", "finalizer", 7], function* (note) {
    yield* spawn(ensure(inOrder(note("child"), idle), inOrder(sleep(1), note("finalizer"))));
    yield* inOrder(note("parent"), sleep(1));
    return 7;
  });
  everywhere(
    "tells pids, references and states apart",
    [[true, false, "running", "receiving", "waiting", false]],
    function* () {
      const me = yield* self();
      const [a, b, c] = [
        yield* spawn(self().flatMap((pid) => send(me, pid))),
        yield* spawn(idle),
        yield* spawn(sleep(1e6)),
      ];
      const isSame = (yield* receive()) === a;
      yield* sleep(1);
      const states = yield* all([me, b, c].map(P.statusOf));
      return [isSame, yield* isAlive(a), ...states, (yield* P.makeRef()) === (yield* P.makeRef())];
    },
  );
  everywhere("is fair beside a process that never waits", ["heard"], function* () {
    const me = yield* self();
    yield* spawn(self().flatMap((pid) => forever(inOrder(send(pid, 0), receive()))));
    yield* spawn(send(me, "heard"));
    return yield* receive();
  });
  for (const [title, body, poke, reason] of [
    ["a return", pure(1), undefined, { kind: "normal" }],
    ["exit", caught(exit(OOPS)), undefined, OOPS],
    [
      "exit, though a finalizer's exception is caught",
      inOrder(caught(ensure(exit(OOPS), raise(BOOM))), idle),
      undefined,
      OOPS,
    ],
    ["an exception", raise(BOOM), undefined, { kind: "exception", exception: BOOM }],
    ["an interrupt", idle, (pid) => interrupt(pid, OOPS), OOPS],
    ["a caught interrupt", caught(idle), (pid) => interrupt(pid, OOPS), { kind: "normal" }],
    ["a shutdown", caught(idle), shutdown, { kind: "killed" }],
    [
      "a shutdown during its last finalizer",
      self().flatMap((me) => ensure(pure(), shutdown(me, OOPS))),
      undefined,
      OOPS,
    ],
  ]) {
    everywhere(`gives the reason after ${title}`, [reason], function* () {
      return yield* fate(body, poke);
    });
  }
  it("fails clearly when main has no result", () => {
    expect(() => simulate(runProcesses(raise(BOOM)))).to.throw(BOOM);
    expect(() => simulate(runProcesses(exit(OOPS)))).to.throw(P.MainExitedError, "oops");
    expect(() => simulate(runProcesses(receive()))).to.throw(DeadlockError, "a message");
  });
  it("does not lose a linked crash just before a normal end", () => {
    for (const end of [pure(), exit()])
      expect(() => simulate(runProcesses(inOrder(spawnLink(raise(BOOM)), end))))
        .to.throw(P.MainExitedError, "boom")
        .with.property("cause", BOOM);
  });
  it("refuses bad arguments", () => {
    for (const bad of [
      () => runProcesses(1),
      () => spawn(() => 1),
      () => spawnLink(),
      () => send({ id: 1 }, 1),
      () => receive(1),
      () => receiveWithin(NaN),
      () => P.sendAfter(1, null, 1),
      () => P.cancelTimer({ id: 1 }),
      () => P.demonitor(),
      () => monitor(1),
      () => link("a"),
      () => unlink(),
      () => isAlive(),
      () => exit("oops"),
      () => exit({ kind: "linked" }),
      () => P.receiveLoop(0),
      () => simulate(runProcesses(self().flatMap((me) => interrupt(me)))),
    ])
      expect(bad, String(bad)).to.throw(TypeError, /must|needs|takes|expect/i);
  });
});

describe("messages", () => {
  everywhere("takes the oldest match, and leaves the rest in order", [[4, 1, [2, 3, 5], []]], function* () {
    const me = yield* self();
    yield* spawn(inOrder(...[1, 2, 3, 4, 5, "end"].map((n) => send(me, n))));
    const match = yield* receive((n) => n > 3);
    yield* receive((m) => m === "end");
    return [match, yield* receive(), yield* flush(), yield* flush()];
  });
  everywhere(
    "sends to the dead, times out, and can receive undefined",
    [
      [
        { ok: false, error: "timeout" },
        { ok: true, value: undefined },
      ],
    ],
    function* () {
      yield* send(yield* spawn(pure()), 1);
      const late = yield* receiveWithin(1);
      yield* send(yield* self(), undefined);
      return [late, yield* receiveWithin(0)];
    },
  );
  everywhere("folds in a receive loop", [[3, [9]]], function* () {
    for (const n of [1, 2, 0, 9]) yield* send(yield* self(), n);
    return [yield* P.receiveLoop(0, (sum, n) => pure({ done: n === 0, value: sum + n })), yield* flush()];
  });
  it("has timers that can be cancelled, and a deadline that other messages do not move", () => {
    const main = function* () {
      const me = yield* self();
      const [a, b] = [yield* P.sendAfter(10, me, "a"), yield* P.sendAfter(20, me, "b")];
      const cancels = [yield* P.cancelTimer(b), yield* P.cancelTimer(b)];
      yield* receiveWithin(30, isDown);
      return [...cancels, yield* P.cancelTimer(a), yield* now(), yield* flush()];
    };
    expect(simulate(program(main))).to.eql([[true, false, false, 30, ["a"]]]);
  });
});

describe("failure of a process", () => {
  everywhere(
    "interrupts links on a crash only, in both directions",
    ["linked", "linked", "linked"],
    function* (note) {
      yield* inOrder(spawnLink(pure()), sleep(1));
      const pid = yield* spawnLink(crashOnCue);
      yield* note(yield* caught(inOrder(send(pid, 1), idle)));
      yield* note(yield* caught(link(pid)));
      yield* fate(inOrder(spawnLink(caught(idle).flatMap(note)), sleep(1), exit(OOPS)));
      yield* sleep(1);
    },
  );
  everywhere("ends a monitor with its body", ["reported error", []], function* () {
    const pid = yield* spawn(crashOnCue);
    yield* caught(P.withMonitor(pid, () => raise(BOOM)));
    yield* inOrder(send(pid, 1), sleep(2));
    return yield* flush();
  });
  everywhere(
    "reports unwatched crashes, and takes down nothing else",
    ["reported exception", "reported error", "alive"],
    function* () {
      yield* inOrder(spawn(raise(BOOM)), spawn(exit()), sleep(1));
      const [a, b] = [yield* spawn(idle), yield* spawn(idle)];
      yield* inOrder(shutdown(a), shutdown(b, OOPS), sleep(1));
      return "alive";
    },
  );
  everywhere("still counts as watched after monitoring itself", [OOPS], function* () {
    return yield* fate(inOrder(self().flatMap(monitor).flatMap(P.demonitor), exit(OOPS)));
  });
  it("reports to console.error by default", () => {
    const { error } = console;
    const lines = [];
    console.error = (...line) => lines.push(line);
    try {
      simulate(runProcesses(spawn(raise(BOOM))));
    } finally {
      console.error = error;
    }
    expect(lines).to.eql([["process 2 crashed with the uncaught exception Error: boom.", BOOM]]);
  });
  it("runs down 10,000 links, and is reported once", () => {
    let ended = 0;
    const chain = (n) =>
      ensure(
        n === 0 ? inOrder(sleep(1), exit(OOPS)) : lazy(() => inOrder(spawnLink(chain(n - 1)), idle)),
        act(() => ended++),
      );
    const log = simulate(
      program(function* () {
        yield* inOrder(spawn(chain(10_000)), sleep(2));
        return ended;
      }),
    );
    expect(log).to.eql(["reported linked", 10_001]);
  }).timeout(20_000);

  for (const [title, expected, racer] of [
    [
      "monitor",
      ["error 0", "reported error,notRunning 0"],
      (pid) =>
        inOrder(monitor(pid), receive(isDown)).flatMap((down) =>
          inOrder(sleep(1), flush()).map((rest) => `${down.reason.kind} ${rest.length}`),
        ),
    ],
    [
      "demonitor",
      ["0", "reported error,0"],
      (pid) => inOrder(monitor(pid).flatMap(P.demonitor), sleep(1), flush()).map((rest) => rest.length),
    ],
    [
      "link",
      ["error", "reported error,notRunning"],
      (pid) => tryCatch(inOrder(link(pid), idle), (error) => pure(error.reason.reason.kind)),
    ],
    [
      "unlink",
      ["linked", "reported error,free", "reported error,linked"],
      (pid) =>
        caught(inOrder(link(pid), unlink(pid), pure("free"))).flatMap((seen) =>
          inOrder(sleep(1), pure(seen)),
        ),
    ],
  ]) {
    it(`races an exit against ${title}`, () => {
      const results = everyResult(
        program(function* () {
          const pid = yield* spawn(crashOnCue);
          yield* send(pid, 1);
          return yield* racer(pid);
        }),
      );
      expect(results).to.eql(expected);
    });
  }
});

for (const [name, inside] of Object.entries({
  timeout: (body) => timeout(1e6, body).map(({ value }) => value),
  all: (body) => all([body, pure()]).map(([value]) => value),
  race: (body) => race([idle, body]),
  "a race in a timeout": (body) => timeout(1e6, race([idle, body])).map(({ value }) => value),
})) {
  describe(`a process inside ${name}`, () => {
    everywhere("receives", ["hi", { kind: "normal" }], function* (note) {
      return yield* fate(inside(receive()).flatMap(note), (pid) => send(pid, "hi"));
    });
    everywhere("exits", ["finalizer", OOPS], function* (note) {
      return yield* fate(
        inOrder(inside(ensure(exit(OOPS), inOrder(sleep(1), note("finalizer")))), note("went on")),
      );
    });
    everywhere(
      "is interrupted, and keeps its messages",
      ["error", ["hi"], { kind: "normal" }],
      function* (note) {
        const body = inOrder(
          caught(inside(receive())).flatMap(note),
          receive().flatMap((m) => note([m])),
        );
        return yield* fate(body, (pid) => inOrder(interrupt(pid, OOPS), send(pid, "hi")));
      },
    );
    for (const signal of [interrupt, shutdown]) {
      everywhere(
        `stops at its own ${signal === interrupt ? "interrupt" : "shutdown"}`,
        [OOPS],
        function* (note) {
          return yield* fate(self().flatMap((me) => inside(inOrder(signal(me, OOPS), note("went on")))));
        },
      );
    }
  });
}

describe("dead processes", () => {
  it("are collected with their mail, though their pids and references are kept", () => {
    const script = `
      import { gen, pure } from "eff-vm";
      import { runConcurrent, sleep } from "eff-vm/concurrent";
      import * as P from "eff-vm/process";
      const weak = [], kept = [];
      const tracked = () => { const value = {}; weak.push(new WeakRef(value)); return value; };
      const holding = (state) => P.receive((m) => m === "stop").map(() => state);
      const launch = (end) => gen(function* () {
        const pid = yield* P.spawn(holding(tracked()));
        yield* P.send(pid, tracked());
        kept.push(pid, yield* P.monitor(pid), yield* P.sendAfter(1e6, pid, tracked()));
        yield* end(pid);
      });
      const ends = [(p) => P.send(p, "stop"), P.shutdown, (p) => P.interrupt(p, { kind: "killed" }), () => pure()];
      await runConcurrent(P.runProcesses(gen(function* () {
        for (const end of ends) yield* launch(end);
        for (let round = 0; round < 3; round++) { yield* sleep(5); gc(); }
        console.log(weak.map((ref) => Number(ref.deref() !== undefined)).join(""), kept.length);
      })));`;
    const output = execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", script], {
      encoding: "utf8",
    });
    // The last process is alive, and so must keep what it has.
    expect(output.trim()).to.equal("000000000111 12");
  }).timeout(20_000);
});
