import { expect } from "chai";
import { ArgumentError, ClauseError, gen, pure } from "eff-vm";
import { sleep } from "eff-vm/concurrent";
import { evalState, reader, runReader, state } from "eff-vm";
import {
  client,
  exit,
  flush,
  implement,
  implementEffect,
  interrupt,
  monitor,
  protocol,
  receive,
  runRemote,
  self,
  send,
  serve,
  shutdown,
  spawn,
} from "eff-vm/process";
import { attempt, BOOM, gives, givesSimulated, nextDown, note, outcomes } from "../support/servers.js";

const Count = state("Count");
const Counter = protocol("Counter", { add: "cast", total: "call" });
const counting = implement(Counter, { add: (_, n) => Count.modify((c) => c + n), total: () => Count.get() });
const counter = evalState(Count, 0, serve([counting]));

// Each test hands the server the handler that it wants run.
const Worker = protocol("Worker", { run: "call" });
const working = implement(Worker, { run: (exchange, handler) => handler(exchange) });
const worker = serve([working]);
const ask = (pid, handler, options) => attempt(client(Worker, pid, options).run(handler));
const ok = () => pure("ok");
const crash = () => {
  throw new Error("crash");
};

describe("servers", () => {
  it(
    "keep their effects private, and take casts and calls in order",
    gives(
      [5, 0, 100],
      function* () {
        const [a, b] = [client(Counter, yield* spawn(counter)), client(Counter, yield* spawn(counter))];
        yield* a.add(2);
        yield* a.add(3);
        return [yield* a.total(), yield* b.total(), yield* Count.get()];
      },
      (body) => evalState(Count, 100, body),
    ),
  );

  it(
    "serve several protocols, and refuse others",
    gives([4, "notServed"], function* () {
      const pid = yield* spawn(evalState(Count, 0, serve([counting, working])));
      yield* client(Counter, pid).add(4);
      return [yield* ask(pid, () => Count.get()), yield* ask(yield* spawn(counter), ok)];
    }),
  );

  it(
    "are found through a Reader",
    gives(7, function* () {
      const Where = reader("Where");
      const { add, total } = client(Counter, Where.ask());
      return yield* runReader(Where, yield* spawn(counter), add(7).flatMap(total));
    }),
  );

  it(
    "serve an effect to unchanged client code",
    gives([2, 2, 3], function* () {
      const bump = Count.modify((n) => n + 1).flatMap(() => Count.get());
      const pid = yield* spawn(evalState(Count, 1, serve([implementEffect(Count)])));
      return [
        yield* evalState(Count, 1, bump),
        yield* runRemote(Count, pid, bump),
        yield* runRemote(Count, pid, bump),
      ];
    }),
  );

  for (const [how, ending] of [
    ["returned", (deferred) => deferred],
    ["only run", (deferred) => deferred.map(() => "early")],
  ])
    it(
      `reply later, and once, if defer is ${how}`,
      gives([true, false, "late"], function* () {
        const [me, pid] = [yield* self(), yield* spawn(worker)];
        yield* spawn(
          ask(pid, (x) => send(me, x).flatMap(() => ending(x.defer()))).flatMap((reply) => send(me, reply)),
        );
        const exchange = yield* receive();
        yield* ask(pid, ok);
        return [yield* exchange.reply("late"), yield* exchange.reply("again"), yield* receive()];
      }),
    );

  it(
    "stop while idle, through an exchange that was kept",
    gives(BOOM, function* () {
      const pid = yield* spawn(serve([working], { onMessage: crash }));
      yield* monitor(pid);
      yield* (yield* ask(pid, pure)).stop(BOOM);
      return yield* nextDown;
    }),
  );

  it(
    "leave nothing of a late reply",
    givesSimulated(["timeout", "ok", []], function* () {
      const pid = yield* spawn(worker);
      return [yield* ask(pid, () => sleep(20), { timeout: 10 }), yield* ask(pid, ok), yield* flush()];
    }),
  );

  it(
    "fail a call to themselves",
    gives("callingSelf", function* () {
      const pid = yield* spawn(worker);
      return yield* ask(pid, () => ask(pid, ok));
    }),
  );

  const ends = {
    stop: ["normal", (pid) => ask(pid, (x) => x.stop())],
    "stop with a reason": ["error", (pid) => ask(pid, (x) => x.stop(BOOM))],
    exit: ["error", (pid) => ask(pid, () => exit(BOOM))],
    "a normal exit": ["normal", (pid) => ask(pid, () => exit())],
    "a crash": ["exception", (pid) => ask(pid, crash)],
    "an interrupt": ["error", (pid) => interrupt(pid, BOOM)],
    "a shutdown": ["killed", (pid) => shutdown(pid)],
  };
  for (const [name, [kind, end]] of Object.entries(ends)) {
    it(
      `run terminate once, with their own effects, on ${name}`,
      gives([kind, [[kind, 9]], "notRunning"], function* () {
        const log = [];
        const terminate = (reason) => Count.get().flatMap((n) => note(log, [reason.kind, n]));
        const pid = yield* spawn(evalState(Count, 9, serve([working], { terminate })));
        yield* monitor(pid);
        yield* end(pid);
        return [(yield* nextDown).kind, log, yield* ask(pid, ok)];
      }),
    );

    it(`answer or fail a call that races with ${name}`, () => {
      const seen = outcomes(function* () {
        const pid = yield* spawn(worker);
        yield* spawn(end(pid));
        return yield* ask(pid, ok, { timeout: Infinity });
      });
      expect(seen).to.have.members([kind, "notRunning", "ok"]);
    });
  }

  it(
    "run terminate when main ends",
    gives(["killed"], function* () {
      const log = [];
      yield* spawn(serve([working], { terminate: ({ kind }) => note(log, kind) }));
      return log;
    }),
  );

  it("leave nothing behind when a reply races with the timeout", () => {
    const seen = outcomes(function* () {
      const pid = yield* spawn(worker);
      const first = yield* ask(pid, () => sleep(10).map(() => "slow"), { timeout: 10 });
      return [first, yield* ask(pid, ok), (yield* flush()).length].join();
    });
    expect(seen).to.include("timeout,ok,0");
    expect(["slow,ok,0", "timeout,ok,0"]).to.include.members(seen);
  });

  it("refuse bad arguments", () => {
    const address = gen(function* () {
      return yield* self();
    });
    for (const bad of [
      () => protocol("P", { a: "ask" }),
      () => client(Worker, 1),
      () => client(Worker, address, 100),
      () => client(Worker, address, { timeout: "1" }),
      () => serve(working),
      () => serve([working, working]),
      () => serve([working], ok),
      () => serve([working], { terminate: 1 }),
      () => implementEffect({}),
    ])
      expect(bad, String(bad)).to.throw(ArgumentError);
    expect(() => implement(Counter, { add: ok })).to.throw(ClauseError, "total");
  });
});
