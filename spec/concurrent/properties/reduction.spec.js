// `explore` with `reduce` against the full search. FIBER_RUNS=2000 makes a longer search.
import { expect } from "chai";
import {
  ensure,
  effect,
  handleWith,
  interpret,
  IO,
  lazy,
  pure,
  reader,
  runReader,
  runState,
  state,
  tryCatch,
} from "eff-vm";
import * as fibers from "eff-vm/concurrent";
import { CrashLog, receiveWithin, runProcesses, self, send, spawn } from "eff-vm/process";
import { dice } from "../../compiler/random/dice.js";
import { inOrder, raise } from "../../support/fibers.js";

const { all, describeSchedule, explore, fork, join, scope, shrinkSchedule, simulate, sleep, yieldNow } =
  fibers;
const runs = Number(globalThis.process?.env.FIBER_RUNS ?? 150);

const [A, B, Slow] = [state("A"), state("B"), effect("Slow", ["bump"])];
const [Q, L, G, S, E] = [
  fibers.queue("Q"),
  fibers.lock("L"),
  fibers.gate("G"),
  fibers.sharedState("S"),
  fibers.events("E"),
];

function randomProgram({ below, pick }) {
  let count = 0;
  const pair = (first, second) => first.flatMap((a) => second.map((b) => [a, b]));
  function leaf() {
    const n = ++count;
    const cell = pick([A, B]);
    return pick([
      ...[
        cell.get(),
        cell.modify((old) => `${old}${n}`),
        inOrder(
          yieldNow(),
          cell.modify((old) => `${old}${n}`),
        ),
      ],
      ...[
        yieldNow(),
        yieldNow(),
        sleep(below(2)),
        Slow.bump(n),
        pick([raise(new RangeError()), fibers.endFiber(), pure(n)]),
      ],
      ...[Q.write(n), pick([Q.read(), Q.tryRead(), Q.peek(), Q.drain(), Q.close(), Q.tryWrite(n)])],
      pick([G.open(), G.wait(), G.isOpen(), S.get(), S.put(n)]),
      pick([E.publish(n), E.subscribe().flatMap((events) => events.next()), L.tryHold(pure(1), pure(0))]),
    ]);
  }
  function node(level) {
    if (level === 0) return leaf();
    const [first, second] = [node(below(level)), node(below(level))];
    const afterFork = pick([join, fibers.cancel, () => pure()]);
    return pick([
      ...[pair(first, second), pair(first, second), all([first, second]), L.hold(first)],
      pick([fibers.race([first, second]), fibers.timeout(below(2), first), fibers.background(first, second)]),
      pick([ensure(first, second), tryCatch(first, () => second), fibers.maskCancellation(() => first)]),
      scope(fork(first).flatMap((fiber) => pair(second, afterFork(fiber)))),
      pick([
        runState(A, "own", first),
        all([first, second, leaf()], { limit: 2 }),
        runProcesses(
          self().flatMap((me) => inOrder(spawn(inOrder(first, send(me, 1))), second, receiveWithin(0))),
        ),
      ]),
    ]);
  }
  const body = pair(all(Array.from({ length: 2 + below(2) }, () => node(below(3)))), leaf());
  const slowly = handleWith(
    Slow,
    "",
    interpret(CrashLog, body, { report: () => pure() }),
    (value, kept) => pure([value, kept]),
    {
      bump: (h, n) => h.get().flatMap((old) => inOrder(yieldNow(), h.set(`${old}${n}`))),
    },
  );
  const shared = fibers.runQueue(
    Q,
    { capacity: below(3) },
    fibers.runLock(L, fibers.runGate(G, fibers.runEvents(E, slowly))),
  );
  return runState(
    A,
    "",
    runState(
      B,
      "",
      fibers.runSharedState(
        S,
        0,
        tryCatch(shared, (error) => pure(error.name)),
      ),
    ),
  );
}

const gist = (outcome) => (outcome.ok ? JSON.stringify(outcome.value) : outcome.error.name);
const outcomesOf = (interleavings) => [...new Set(interleavings.map(gist))].sort();
const reduced = (body) => [...explore(body, { reduce: true })];

function philosophers(count, order) {
  const forks = Array.from({ length: count }, (_, seat) => fibers.lock(`Fork${seat}`));
  const dine = (seat) => {
    const [first, second] = order(seat, (seat + 1) % count);
    return forks[first].hold(forks[second].hold(pure()));
  };
  return forks.reduce((body, each) => fibers.runLock(each, body), all(forks.map((_, seat) => dine(seat))));
}
const leftFirst = (left, right) => [left, right];

describe("explore with reduce", () => {
  it("gives the outcomes of the full search, by schedules that simulate follows", () => {
    let [compared, fullRuns, reducedRuns] = [0, 0, 0];
    for (let seed = 0; seed < runs; seed++) {
      const body = randomProgram(dice(seed));
      const search = explore(body, { maxRuns: 1500 });
      const [full, few] = [[...search], search.cutShort ? [] : reduced(body)];
      if (search.cutShort) continue;
      expect(outcomesOf(few), `seed ${seed}`).to.eql(outcomesOf(full));
      const last = few.at(-1);
      if (last.ok) expect(simulate(body, { schedule: last.schedule }), `seed ${seed}`).to.eql(last.value);
      [compared, fullRuns, reducedRuns] = [compared + 1, fullRuns + full.length, reducedRuns + few.length];
    }
    expect(compared).to.be.above(runs / 2);
    expect(reducedRuns).to.be.below(fullRuns / 2);
  });

  it("takes one run for fibers that share nothing", () => {
    const own = runState(A, 0, inOrder(A.put(1), yieldNow(), A.put(2), yieldNow(), sleep(1), A.get()));
    expect(reduced(all(Array(10).fill(own)))).to.have.lengthOf(1);
    expect(reduced(scope(inOrder(...Array(10).fill(fork(own)))))).to.have.lengthOf(1);
    const Env = reader("Env");
    expect(
      reduced(
        runReader(
          Env,
          0,
          Env.local((n) => n, all(Array(10).fill(own))),
        ),
      ),
    ).to.have.lengthOf(1);
  });

  it("finds a timeout that fires round a scope whose fiber is the last alive", () => {
    const racing = all([fibers.timeout(0, fibers.timeout(1, Q.tryWrite(9))), fibers.timeout(0, A.get())]);
    const body = runState(A, 0, fibers.runQueue(Q, { capacity: 2 }, racing));
    expect(outcomesOf(reduced(body)))
      .to.eql(outcomesOf([...explore(body)]))
      .and.have.lengthOf(2);
  });

  it("counts IO as shared", () => {
    const logs = lazy(() => {
      const log = [];
      return all(["a", "b", "c"].map((name) => IO.sync(() => log.push(name)))).map(() => log.join(""));
    });
    expect(outcomesOf(reduced(logs))).to.have.lengthOf(6);
  });

  it("covers seven dining philosophers", () => {
    expect(outcomesOf(reduced(philosophers(7, leftFirst)))).to.include("DeadlockError");
    expect(reduced(philosophers(7, (...both) => both.sort())).every(({ ok }) => ok)).to.equal(true);
  });

  it("says when a bound has cut it short", () => {
    for (const bound of [{ maxRuns: 2 }, { maxChoices: 1 }]) {
      const search = explore(philosophers(3, leftFirst), { reduce: true, ...bound });
      expect([...search]).to.not.be.empty;
      expect(search.cutShort).to.equal(true);
    }
  });
});

describe("a failing schedule", () => {
  const increment = inOrder(yieldNow(), yieldNow(), S.get()).flatMap((n) =>
    inOrder(S.put(n + 1), yieldNow()),
  );
  const counting = fibers.runSharedState(S, 0, all([increment, increment])).map(({ state }) => state);
  const wrong = [...explore(counting)].filter(({ value }) => value === 1);

  it("is cut down to the fewest switches", () => {
    for (const { schedule } of [wrong[0], wrong.at(-1), wrong[wrong.length >> 1]]) {
      const shrunk = shrinkSchedule(counting, schedule);
      expect(shrunk).to.include({ switches: 2, isFewest: true });
      expect(simulate(counting, { schedule: shrunk.schedule })).to.equal(1);
    }
  });

  it("keeps a result that JSON could not tell from another", () => {
    const body = counting.map((count) => {
      const result = { error: new Error(`count ${count}`) };
      return Object.assign(result, { result });
    });
    expect(
      simulate(body, { schedule: shrinkSchedule(body, wrong[0].schedule).schedule }).error.message,
    ).to.equal("count 1");
  });

  it("is refused if it does not fail", () => {
    expect(() => shrinkSchedule(counting, wrong[0].schedule, { isWrong: ({ ok }) => !ok })).to.throw(
      "goes wrong",
    );
  });

  it("is printed in the order in which its operations took effect", () => {
    const table = philosophers(2, leftFirst);
    const { schedule } = reduced(table).find(({ ok }) => !ok);
    const lines = describeSchedule(table, schedule).split("\n");
    expect(lines.slice(0, 2)).to.have.members(["fiber 1: Fork0.hold(…)", "fiber 2: Fork1.hold(…)"]);
    expect(lines)
      .to.include("fiber 1: waits for the lock Fork1")
      .and.include("The run fails with DeadlockError: The program is in deadlock:");
  });
});
