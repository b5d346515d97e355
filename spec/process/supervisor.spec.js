import { expect } from "chai";
import { ArgumentError, ensure, NotAnEffError, pure } from "eff-vm";
import { sleep } from "eff-vm/concurrent";
import {
  childOf,
  exit,
  isAlive,
  monitor,
  receive,
  RestartLimitError,
  send,
  shutdown,
  spawn,
  supervise,
} from "eff-vm/process";
import { BOOM, gives, givesSimulated, nextDown, note } from "../support/servers.js";

/** Logs its start and its end, and exits with the reason that it is sent. */
const child = (log, name, cleanUp = pure(undefined)) =>
  ensure(
    note(log, `+${name}`)
      .flatMap(() => receive())
      .flatMap(exit),
    cleanUp.flatMap(() => note(log, `-${name}`)),
  );
const three = (log) => ({ a: child(log, "a"), b: child(log, "b"), c: child(log, "c") });
const end = (supervisor, name, reason = BOOM) =>
  childOf(supervisor, name).flatMap((pid) => send(pid, reason));
const crashAndWait = (supervisor, name, ms = 1) => end(supervisor, name).flatMap(() => sleep(ms));

describe("a supervisor", () => {
  for (const [strategy, expected] of [
    ["oneForOne", "+b"],
    ["oneForAll", "+a +b +c"],
  ])
    it(
      `restarts ${strategy}`,
      givesSimulated(expected.split(" "), function* () {
        const log = [];
        const pid = yield* spawn(supervise({ strategy }, three(log)));
        yield* sleep(1);
        log.length = 0;
        yield* crashAndWait(pid, "b");
        return log.filter((entry) => entry.startsWith("+")).sort();
      }),
    );

  it(
    "does not restart a child that ended normally just after another crashed",
    givesSimulated(1, function* () {
      const log = [];
      const bodies = {
        a: child(log, "a"),
        b: note(log, "+b").flatMap(() => sleep(5)),
        c: child(log, "c", sleep(10)),
      };
      const pid = yield* spawn(supervise({ strategy: "oneForAll" }, bodies));
      yield* crashAndWait(pid, "a", 50);
      return log.filter((entry) => entry === "+b").length;
    }),
  );

  it(
    "gives up after the limit",
    gives([3, true], function* () {
      const log = [];
      const failing = note(log, "start")
        .flatMap(() => sleep(1))
        .flatMap(() => exit(BOOM));
      const gate = receive().flatMap(() => supervise({ strategy: "oneForOne", maxRestarts: 2 }, { failing }));
      const pid = yield* spawn(gate);
      yield* monitor(pid);
      yield* send(pid, "go");
      const { error } = yield* nextDown;
      return [log.length, error instanceof RestartLimitError];
    }),
  );

  for (const [gap, survives] of [
    [99, false],
    [101, true],
  ])
    it(
      `counts only the restarts in its window: ${gap} ms apart`,
      givesSimulated(survives, function* () {
        const pid = yield* spawn(
          supervise({ strategy: "oneForOne", maxRestarts: 1, within: 100 }, three([])),
        );
        yield* crashAndWait(pid, "a", gap);
        yield* crashAndWait(pid, "b");
        return yield* isAlive(pid);
      }),
    );

  it(
    "restarts a supervisor that gave up",
    givesSimulated([false, true, "-b -c -a"], function* () {
      const log = [];
      const inner = supervise({ strategy: "oneForOne", maxRestarts: 0 }, three(log));
      const outer = yield* spawn(supervise({ strategy: "oneForOne" }, { inner }));
      const first = yield* childOf(outer, "inner");
      yield* sleep(1);
      yield* crashAndWait(first, "b");
      const ended = log.filter((entry) => entry.startsWith("-")).join(" ");
      return [yield* isAlive(first), yield* isAlive(yield* childOf(outer, "inner")), ended];
    }),
  );

  it(
    "leaves no child when shut down in the middle of a restart",
    givesSimulated(["killed", "-a -c -b"], function* () {
      const log = [];
      const pid = yield* spawn(
        supervise({ strategy: "oneForAll" }, { ...three(log), c: child(log, "c", sleep(10)) }),
      );
      yield* monitor(pid);
      yield* sleep(1);
      log.length = 0;
      yield* crashAndWait(pid, "a", 5);
      yield* shutdown(pid);
      return [(yield* nextDown).kind, log.join(" ")];
    }),
  );

  it("refuses bad arguments", () => {
    for (const bad of [
      { strategy: "all" },
      { maxRestarts: -1 },
      { maxRestarts: "3" },
      { maxRestarts: null },
      { within: 0 },
      { within: NaN },
    ])
      expect(() => supervise({ strategy: "oneForOne", ...bad }, {})).to.throw(ArgumentError);
    expect(() => supervise({ strategy: "oneForOne" }, null)).to.throw(ArgumentError);
    expect(() => supervise({ strategy: "oneForOne" }, { a: receive })).to.throw(NotAnEffError);
  });
});
