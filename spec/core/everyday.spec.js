import { expect } from "chai";
import {
  context,
  copyEffect,
  declareScoped,
  effect,
  ensure,
  filter,
  find,
  fold,
  forEach,
  handle,
  intercept,
  lazy,
  NonDet,
} from "eff-vm";
import {
  NotAnEffError,
  onCapture,
  pure,
  reader,
  rename,
  run,
  runContext,
  runNonDetAll,
  runReader,
  runState,
  state,
} from "eff-vm";
import { monad, reflect, reify } from "eff-vm/control";
import { act, inOrder } from "../support/fibers.js";

describe("pipe", () => {
  it("applies its functions in order", () => {
    const S = state("S");
    expect(
      NonDet.choose([1, 2])
        .flatMap(S.put)
        .pipe((m) => runState(S, 0, m), runNonDetAll, run)
        .map(({ state }) => state),
    ).to.eql([1, 2]);
    expect(() => pure(1).pipe(run, 5)).to.throw("Each argument of pipe must be a function");
  });
});

describe("filter, find and fold", () => {
  const either = () => NonDet.choose([true, false]);

  it("give each branch its own result", () => {
    expect(run(runNonDetAll(filter([1, 2], either)))).to.eql([[1, 2], [1], [2], []]);
    expect(run(runNonDetAll(find([1, 2], either)))).to.eql([
      { ok: true, value: 1 },
      { ok: true, value: 2 },
      { ok: false },
    ]);
    expect(
      run(runNonDetAll(fold("ab", "", (all, item, index) => NonDet.choose([all, all + item + index])))),
    ).to.eql(["", "b1", "a0", "a0b1"]);
  });

  const loops = { filter, find, fold: (items, f) => fold(items, 0, f) };
  for (const [name, loop] of Object.entries(loops)) {
    it(`${name} copies its items, takes no stack, and names a mistake`, () => {
      let calls = 0;
      const items = Array(100_000).fill(0);
      const m = loop(items, () => pure(void calls++));
      items.pop();
      run(m, { maxDepth: 10 });
      expect(calls).to.equal(100_000);
      expect(() => run(loop([1], () => true))).to.throw(NotAnEffError, `${name}'s function`);
      expect(() => loop(5, pure)).to.throw(`The items of ${name}`);
    });
  }
});

describe("a Context's names", () => {
  it("are told apart as a Map's keys are", () => {
    const Env = context("Env");
    const keys = [
      1,
      "1",
      1n,
      NaN,
      0,
      null,
      undefined,
      true,
      {},
      {},
      Object.create(null),
      pure,
      Symbol("s"),
      Symbol("s"),
      Symbol.for("s"),
    ];
    const body = inOrder(
      Env.push(),
      Env.load(keys.map((key, index) => [key, index])),
      forEach([...keys, -0, {}], Env.find),
    );
    expect(run(runContext(Env, body)).map(({ value }) => value)).to.eql([...keys.keys(), 4, undefined]);
  });
});

describe("onCapture", () => {
  it("is told of each capture, and of nothing else", () => {
    let captures = 0;
    const twice = inOrder(NonDet.choose([1]), runNonDetAll(NonDet.choose([1])), NonDet.choose([1]));
    run(runNonDetAll(onCapture(() => captures++, twice)));
    expect(captures).to.equal(2);
  });
});

describe("an operation that is given a function", () => {
  const User = reader("User");
  const makeDb = () => effect("Db", ["inTransaction", "name"]);
  const serve = (Db, body, reinstalls, name = "plain") =>
    handle(Db, body, {
      name: () => pure(name),
      inTransaction: (h, use) => h.locally(reinstalls ? serve(Db, use(), true, "transaction") : use()),
    });
  const work = (Db) =>
    runReader(
      User,
      "inner",
      Db.inTransaction(() => forEach([User.ask(), Db.name()], (m) => m)),
    );
  const shouting = (Db, body) => intercept(Db, body, { name: () => Db.name().map((name) => `${name}!`) });

  for (const [declare, reinstalls, name] of [
    [(Db) => Db, false, "plain"],
    [(Db) => declareScoped(Db, ["inTransaction"]), true, "transaction"],
  ]) {
    it(`keeps its scope through rename and intercept, under a handler that ${reinstalls ? "installs another" : "runs it as it is"}`, () => {
      const Db = declare(makeDb());
      const Copy = copyEffect(Db, "Copy");
      const results = [
        serve(Db, shouting(Db, shouting(Db, work(Db))), reinstalls),
        serve(Copy, shouting(Copy, rename(Db, Copy, work(Db))), reinstalls),
      ].map((m) => run(runReader(User, "outer", m)));
      expect(results).to.eql([
        ["inner", `${name}!!`],
        ["inner", `${name}!`],
      ]);
    });
  }

  it("keeps a function that is only data", () => {
    const S = state("S");
    expect(run(runState(S, null, intercept(S, S.put(makeDb), {}))).state).to.equal(makeDb);
  });

  it("has to exist to be declared", () => {
    expect(() => declareScoped(makeDb(), ["inTransactoin"])).to.throw("one of Db's");
  });
});

describe("a bind that drops its next", () => {
  const Maybe = monad("Maybe", {
    unit: (value) => value,
    bind: (m, next) => (m === null ? next.discard().map(() => null) : next(m)),
  });

  it("can run the finalizers", () => {
    const log = [];
    expect(
      run(
        reify(
          Maybe,
          ensure(
            lazy(() => reflect(Maybe, null)),
            act(() => log.push("closed")),
          ),
        ),
      ),
    ).to.equal(null);
    expect(log).to.eql(["closed"]);
    expect(run(Maybe.bind(null, pure))).to.equal(null);
  });
});
