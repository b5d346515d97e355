import { expect } from "chai";
import { ensure, evalState, gen, pure, state } from "eff-vm";
import { all, explore, simulate, sleep, timeout, yieldNow } from "eff-vm/concurrent";
import { childOf, exit, receive, spawn, supervise, withReady } from "eff-vm/process";
import { inOrder } from "../support/fibers.js";
import { BOOM, gives, givesSimulated, note, system } from "../support/servers.js";
import { cast, failingFirst, group, idle, step } from "../support/supervisors.js";

describe("the order in which a tree starts", () => {
  const worker = (log, name) => inOrder(step, note(log, name), idle);
  const wrappers = {
    "a handler and a finalizer": (body) => evalState(state("S"), 0, ensure(body, pure())),
    "a generator that sends and yields": (body) =>
      gen(function* () {
        yield* step;
        yield* yieldNow();
        return yield* body;
      }),
    "a spawn": (body) => inOrder(spawn(pure()), body),
    "a timeout": (body) => timeout(1000, body),
    "a scope that has ended": (body) => inOrder(all([pure()]), body),
    "a fiber beside one that waits": (body) => all([sleep(1000), body]),
    "a wait inside withReady": (body) => withReady((ready) => inOrder(sleep(1), ready, body)),
  };
  /** The distinct logs of all the schedules. */
  function orders(tree) {
    const main = function* () {
      const log = [];
      yield* timeout(5, tree(log));
      return log.join("");
    };
    return [...new Set([...explore(system(main), { reduce: true })].map((run) => run.value ?? run.error))];
  }
  const innerOf = (log) => group({ a: worker(log, "a") });

  it("is depth first under every schedule", () => {
    const tree = (log) =>
      group({
        inner: group({ a: inOrder(note(log, "a"), idle), b: worker(log, "b") }),
        c: inOrder(note(log, "c"), idle),
      });
    expect(orders(tree)).to.eql(["abc"]);
  });

  for (const [name, wrap] of Object.entries(wrappers))
    it(`is depth first under every schedule, with ${name} around the inner supervisor`, () => {
      expect(orders((log) => group({ inner: wrap(innerOf(log)), c: inOrder(note(log, "c"), idle) }))).to.eql([
        "ac",
      ]);
    });

  const restarting = (strategy, log) =>
    supervise(
      { strategy },
      {
        crashing: failingFirst(1, inOrder(sleep(1), exit(BOOM)), idle),
        inner: innerOf(log),
        c: inOrder(note(log, "c"), idle),
      },
    );

  it("is depth first in a restart, under every schedule", () => {
    expect(orders((log) => restarting("restForOne", log))).to.eql(["acac"]);
  });

  it(
    "is depth first in a restart of all",
    givesSimulated("acac", function* () {
      const log = [];
      yield* timeout(5, restarting("oneForAll", log));
      return log.join("");
    }),
  );

  it(
    "holds in a deep and wide tree, which has started by the time that childOf answers",
    gives(true, function* () {
      const [log, names] = [[], []];
      const tree = (path, [width, ...rest]) =>
        width === undefined
          ? (names.push(path), worker(log, path))
          : group(
              Object.fromEntries([...Array(width).keys()].map((n) => [`n${n}`, tree(`${path}.${n}`, rest)])),
            );
      yield* childOf(yield* spawn(tree("", [2, 2, 120])), "n0");
      return log.join() === names.join();
    }),
  );

  for (const [name, action] of Object.entries({ yields: yieldNow(), sends: inOrder(step, receive()) }))
    it(`goes on past a child that only ${name}`, () => {
      const busy = action.flatMap(() => busy);
      const main = function* () {
        const { plain, read } = cast();
        yield* childOf(yield* spawn(group({ busy, b: plain("b") })), "b");
        return read();
      };
      expect(simulate(system(main))).to.match(/^\+b@/);
    });
});
