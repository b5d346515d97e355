import { expect } from "chai";
import { ArgumentError, ensure, gen, IO, pure, reader, run, runReader } from "eff-vm";
import {
  all,
  background,
  backgroundOnDemand,
  backgroundWhenReady,
  cancel,
  CancelledError,
  clockJump,
  endFiber,
  explore,
  fork,
  join,
  maskCancellation,
  now,
  race,
  restartWhen,
  retry,
  runConcurrent,
  scope,
  simulate,
  sleep,
  timeout,
  withCallback,
} from "eff-vm/concurrent";
import { rejectionOf } from "../support/failures.js";
import { after, inOrder, logged, untilCancelled } from "../support/fibers.js";

const timed = (body) => simulate(body.flatMap((value) => now().map((time) => [value, time])));
const TIMED_OUT = { ok: false, error: "timeout" };

describe("fibers", () => {
  it("joins a child, and a scope outlives none", () => {
    expect(timed(fork(after(5, "a")).flatMap(join))).to.eql(["a", 5]);
    expect(timed(scope(inOrder(fork(inOrder(sleep(5), fork(sleep(4)))), pure("a"))))).to.eql(["a", 9]);
  });
  it("has no result from a fiber that was cancelled or ended itself", () => {
    const cancelled = fork(sleep(5)).flatMap((fiber) => inOrder(cancel(fiber), join(fiber)));
    for (const body of [
      cancelled,
      fork(endFiber()).flatMap(join),
      endFiber(),
      all([endFiber()]),
      race([endFiber()]),
    ])
      expect(() => simulate(body)).to.throw(CancelledError);
  });
  it("ends only its own fiber, from inside a scope too", () => {
    const body = logged((note) =>
      scope(
        inOrder(fork(ensure(inOrder(scope(endFiber()), note("no")), note("left"))), sleep(1), note("on")),
      ),
    );
    expect(simulate(body)).to.eql(["left", "on"]);
  });
  it("gives the results of all in order, within its limit", () => {
    const bodies = [after(3, "a"), after(1, "b"), after(3, "c")];
    expect([Infinity, 2, 1].map((limit) => timed(all(bodies, { limit })).join())).to.eql([
      "a,b,c,3",
      "a,b,c,4",
      "a,b,c,7",
    ]);
    expect(simulate(all([]))).to.eql([]);
  });
  it("ends a race when the losers have cleaned up", () => {
    expect(timed(race([untilCancelled(sleep(2)), after(1, "b")]))).to.eql(["b", 3]);
  });
  it("times out, or does not", () => {
    expect(timed(timeout(5, after(4, "a")))).to.eql([{ ok: true, value: "a" }, 4]);
    expect(timed(timeout(5, timeout(9, sleep(7))))).to.eql([TIMED_OUT, 5]);
  });
  it("retries until it succeeds or the deadline comes", () => {
    const attempt = now().map((time) => (time < 30 ? { ok: false, error: time } : { ok: true, value: "up" }));
    expect(timed(retry({ every: 10, within: 99 }, attempt))).to.eql([{ ok: true, value: "up" }, 30]);
    expect(timed(retry({ every: 10, within: 25 }, attempt))).to.eql([{ ok: false, error: 20 }, 25]);
  });
  it("runs a background task for the length of a body", () => {
    expect(timed(background(untilCancelled(sleep(1)), after(5, "a")))).to.eql(["a", 6]);
    expect(timed(backgroundWhenReady((ready) => inOrder(sleep(3), ready, sleep(99)), now()))).to.eql([3, 3]);
    const late = logged((note) =>
      backgroundOnDemand(now().flatMap(note), (start) => inOrder(sleep(4), start, sleep(1))),
    );
    expect(simulate(late)).to.eql([4]);
  });
  it("restarts a region when the clock jumps", () => {
    const clock = now().map((time) => (time > 15 ? time + 1000 : time));
    const body = logged((note) =>
      restartWhen(
        clockJump({ every: 10, tolerance: 5, clock }),
        inOrder(now().flatMap(note), sleep(35), now()),
      ),
    );
    expect(simulate(body)).to.eql([0, 20, 55]);
  });
  it("runs a callback under the handlers around it, and only while its body runs", async () => {
    const Env = reader("Env");
    const body = withCallback(
      (n) => Env.asks((env) => env + n),
      (callback) => IO.promise(() => callback(2)).map((sum) => ({ sum, callback })),
    );
    const { sum, callback } = await runConcurrent(runReader(Env, 40, body));
    expect(sum).to.equal(42);
    expect(await rejectionOf(callback(1))).to.be.instanceOf(CancelledError);
  });
});

describe("bad arguments to fibers", () => {
  const one = pure(1);
  for (const call of [
    () => sleep(NaN),
    () => sleep("1"),
    () => timeout(NaN, one),
    () => race([]),
    () => all(one),
    () => all([one], { limit: 0 }),
    () => all([one], 2),
    () => fork(one, "name"),
    () => fork(one, { name: 1 }),
    () => join({}),
    () => cancel(null),
    () => retry({ every: 0, within: 1 }, one),
    () => retry(undefined, one),
    () => clockJump(),
    () => clockJump({ every: 1, tolerance: -1 }),
    () => maskCancellation(one),
    () => simulate(one, 42),
    () => simulate(one, { seed: 0.5 }),
    () => simulate(one, { schedule: [1] }),
    () => explore(one, 5),
    () => explore(one, { maxRuns: 0 }),
    () => explore(one, { maxChoices: 1.5 }),
  ])
    it(String(call), () => expect(call).to.throw(ArgumentError));

  it("refuses at once what is not a computation", () => {
    for (const use of [scope, fork, simulate, explore, (body) => all([body])])
      expect(() => use(1)).to.throw("must be an Eff");
  });
  it("refuses a signal in place of the options", async () => {
    expect(await rejectionOf(runConcurrent(one, new AbortController().signal))).to.be.instanceOf(
      ArgumentError,
    );
  });
});

describe("fork and join in a generator, where compiled code calls them directly", () => {
  it("check their arguments before they look for a run", () => {
    const misuses = [
      gen(function* () {
        yield* join(1);
      }),
      gen(function* () {
        yield* fork(1);
      }),
      gen(function* () {
        yield* fork(pure(), { name: 1 });
      }),
    ];
    for (const misuse of misuses)
      expect(() => run(misuse)).to.throw(/^The (argument|body|name) of .* must be/);
  });

  it("keep a result of undefined apart from none", () => {
    const body = gen(function* () {
      const [silent, ended] = [yield* fork(pure()), yield* fork(endFiber(), { name: "early" })];
      expect(yield* join(silent)).to.equal(undefined);
      yield* join(ended);
    });
    expect(() => simulate(body)).to.throw(CancelledError, "no result from early");
  });
});

describe("fork and join", () => {
  it("keep their names in the build", () => {
    expect([fork.name, join.name]).to.eql(["fork", "join"]);
  });
});
