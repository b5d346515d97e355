// Random fiber programs, made of every combinator. Each is a function of a `note`, which logs an entry.
import { ensure, lazy, pure, tryCatch } from "eff-vm";
import * as fibers from "eff-vm/concurrent";
import {
  client,
  implement,
  protocol,
  runProcesses,
  serve,
  spawn,
  spawnLink,
  supervise,
  childOf,
} from "eff-vm/process";
import { act, inOrder, raise } from "../../support/fibers.js";

const { all, background, cancel, fork, join, race, scope, sleep, timeout, yieldNow } = fibers;
const Store = protocol("Store", { save: "call" });

export class Boom extends Error {}

/**
 * The ways to run `body` with a helper beside it. `body` is given a way to use the helper, which waits for ever, or
 * fails, unless the helper is running. `stopped` is the helper's finalizer.
 */
export const HELPERS = {
  background: (body, stopped) => withLogger((logger, use) => background(ensure(logger, stopped), body(use))),
  backgroundWhenReady: (body, stopped) =>
    withLogger((logger, use) =>
      fibers.backgroundWhenReady((ready) => ensure(inOrder(ready, logger), stopped), body(use)),
    ),
  backgroundOnDemand: (body, stopped) =>
    withLogger((logger, use) =>
      fibers.backgroundOnDemand(ensure(logger, stopped), (start) => body(inOrder(start, use))),
    ),
  withCallback: (body, stopped) =>
    withLogger((logger, use) =>
      fibers.withCallback(
        () => ensure(logger, stopped),
        (start) => body(inOrder(act(start), use)),
      ),
    ),
  spawn: (body, stopped) =>
    runProcesses(spawn(store(stopped)).flatMap((pid) => body(client(Store, pid).save()))),
  spawnLink: (body, stopped) =>
    runProcesses(spawnLink(store(stopped)).flatMap((pid) => body(client(Store, pid).save()))),
  supervise: (body, stopped) =>
    runProcesses(
      spawn(supervise({ strategy: "oneForOne" }, { store: store(stopped) }))
        .flatMap((supervisor) => childOf(supervisor, "store"))
        .flatMap((pid) => body(client(Store, pid).save())),
    ),
};

function withLogger(make) {
  const Lines = fibers.queue("Lines");
  return fibers.runQueue(Lines, { capacity: 0 }, make(Lines.readEach(pure), Lines.write("line")));
}

const store = (stopped) => serve([implement(Store, { save: () => pure() })], { terminate: () => stopped });

/** The ways to run `m` that give its result, each with `slow` left to clean up afterwards if it can have any. */
export const WRAPPERS = {
  all: (m) => all([m]).map(([value]) => value),
  race: (m, slow) => race([ensure(sleep(Infinity), slow), m]),
  timeout: (m) => timeout(10_000, m).map(({ value }) => value),
  scope: (m) => scope(m),
  ensure: (m, slow) => ensure(m, slow),
  mask: (m) => fibers.maskCancellation((restore) => restore(m)),
  restartWhen: (m) => fibers.restartWhen({ every: 3, begin: pure(pure(false)) }, m),
  retry: (m) =>
    fibers
      .retry(
        { every: 1, within: 10_000 },
        m.map((value) => ({ ok: true, value })),
      )
      .map(({ value }) => value),
  ...Object.fromEntries(
    Object.entries(HELPERS).map(([name, beside]) => [
      name,
      (m, slow) => beside((use) => inOrder(use, m), slow),
    ]),
  ),
};

export function program({ below, pick }, leftOut) {
  const pickFrom = (ways) => ways[pick(Object.keys(ways).filter((name) => name !== leftOut))];
  let count = 0;
  const pause = () => pick([pure(), yieldNow(), sleep(1 + below(3))]);
  function node(level) {
    const label = ++count;
    if (level === 0) {
      const [wait, end] = [
        pause(),
        below(8) === 0 ? raise(new Boom()) : below(20) === 0 ? fibers.endFiber() : pure(label),
      ];
      return () => inOrder(wait, end);
    }
    const [first, second, slow, ms] = [node(level - 1), node(below(level)), pause(), below(5)];
    const [helper, wrapper] = [pickFrom(HELPERS), pickFrom(WRAPPERS)];
    const guarded = (note, m, finalizer) =>
      lazy(() => inOrder(note(`enter ${label}`), ensure(m, inOrder(finalizer, note(`leave ${label}`)))));
    const helped = (note) =>
      helper(
        (use) => guarded(note, first(note), inOrder(slow, use)),
        inOrder(note(`helper stops ${label}`), slow),
      );
    return pick([
      helped,
      helped,
      helped,
      (note) => guarded(note, first(note), slow),
      (note) => wrapper(first(note), slow),
      (note) => inOrder(first(note), second(note)),
      (note) => all([first(note), second(note)], { limit: 1 + (ms % 2) }),
      (note) => race([first(note), second(note)]),
      (note) => timeout(ms, first(note)),
      (note) => tryCatch(first(note), (error) => (isExpected(error) ? pure() : raise(error))),
      (note) =>
        scope(fork(first(note)).flatMap((fiber) => inOrder(second(note), (ms % 2 ? cancel : join)(fiber)))),
    ]);
  }
  return node(3);
}

/** A program's own failures, and the lack of a result from a fiber that ended itself. */
export function isExpected(error) {
  if (error instanceof fibers.CleanupError) return error.errors.every(isExpected);
  return error instanceof Boom || error instanceof fibers.CancelledError || error.name === "MainExitedError";
}

/** Every way to cancel `m` from outside, at the time `ms` and after `yields` more turns. */
export const CANCELLERS = {
  timeout: (m, ms) => timeout(ms, m),
  race: (m, ms, yields) => race([m, inOrder(sleep(ms), ...Array(yields).fill(yieldNow()))]),
  cancel: (m, ms, yields) =>
    scope(fork(m).flatMap((fiber) => inOrder(sleep(ms), ...Array(yields).fill(yieldNow()), cancel(fiber)))),
  failure: (m, ms, yields) =>
    all([m, inOrder(sleep(ms), ...Array(yields).fill(yieldNow()), raise(new Boom()))]),
};
