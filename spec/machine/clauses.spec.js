import { expect } from "chai";
import {
  DeadClauseError,
  effect,
  fn,
  handle,
  handleWith,
  interpret,
  mask,
  pure,
  run,
  UnhandledOperationError,
} from "eff-vm";
import { Amb, answering, Ask, both, bothWays, captured, journal, Op, seq } from "../support/programs.js";

const exit = (value) => pure(`exit(${value})`);
const body = Op.op().map((value) => `body(${value})`);

/** Serves `m` by `op`, with one Ask handler outside the handle and another around the send. */
const between = (op, m = Op.op()) => answering("outside", handle(Op, answering("send site", m), { op }));

describe("a clause", () => {
  it("gives the operation its result, and the exit handler gets the body's", () => {
    expect(run(handle(Op, body, exit, { op: () => pure(1) }))).to.equal("exit(body(1))");
    expect(run(handle(Op, body, { op: () => pure(1) }))).to.equal("body(1)");
  });

  it("is that of the innermost handler, until that handler is left", () => {
    expect(run(answering(1, both(answering(2, Ask.ask()), Ask.ask())))).to.eql([2, 1]);
  });

  it("sends its effects to the handlers outside its handle", () => {
    expect(run(between(() => Ask.ask()))).to.equal("outside");
  });

  it("gives the send site its handlers back when it ends", () => {
    expect(run(between(() => Ask.ask(), both(Op.op(), Ask.ask())))).to.eql(["outside", "send site"]);
  });

  it("forwards by sending its own effect", () => {
    const adding = (n, m) => interpret(Ask, m, { ask: () => Ask.ask().map((value) => value + n) });
    expect(run(answering("a", adding("b", adding("c", Ask.ask()))))).to.equal("abc");
  });

  it("may install handlers of its own", () => {
    expect(run(between(() => both(answering("own", Ask.ask()), Ask.ask())))).to.eql(["own", "outside"]);
  });

  it("may sequence the primitives", () => {
    const op = fn(function* (h) {
      const here = yield* h.locally(Ask.ask());
      const resumed = yield* h.control((k) => k("again").map((answer) => [answer]));
      return yield* h.abort([here, resumed, yield* h.liftH(Ask.ask()), yield* h.locally(Ask.ask())]);
    });
    expect(run(between(op))).to.eql([["send site", "again", "outside", "send site"]]);
  });

  it("does nothing by making a primitive that it does not run", () => {
    expect(run(handle(Op, body, { op: (h) => (h.abort("no"), pure(1)) }))).to.equal("body(1)");
  });
});

describe("an exit handler", () => {
  it("runs outside its handle", () => {
    const inner = handle(Ask, Ask.ask(), (value) => both(pure(value), Ask.ask()), {
      ask: () => pure("inner"),
    });
    expect(run(answering("outer", inner))).to.eql(["inner", "outer"]);
  });
});

describe("h.liftH", () => {
  it("runs with the handlers of the handle site", () => {
    expect(run(between((h) => h.liftH(Ask.ask())))).to.equal("outside");
  });

  it("includes this handler", () => {
    const op = (h, n) => (n === 0 ? pure(1) : h.liftH(Op.op(n - 1)).map((product) => n * product));
    expect(run(handle(Op, Op.op(5), { op }))).to.equal(120);
  });

  it("aborts to this handler's prompt", () => {
    const op = (h, isNested) => (isNested ? h.abort("aborted") : h.liftH(Op.op(true)));
    expect(run(handle(Op, body, exit, { op }))).to.equal("aborted");
  });
});

describe("h.locally", () => {
  it("runs with the handlers of the send site, and only for its argument", () => {
    expect(run(between((h) => both(h.locally(Ask.ask()), Ask.ask())))).to.eql(["send site", "outside"]);
  });

  it("includes this handler", () => {
    expect(run(handle(Op, Op.op(Op.op()), { op: (h, m) => (m ? h.locally(m) : pure("self")) }))).to.equal(
      "self",
    );
  });

  it("passes over handlers that the clause installed", () => {
    expect(run(between((h) => answering("clause", h.locally(Ask.ask()))))).to.equal("send site");
  });

  it("nests with liftH either way round", () => {
    expect(run(between((h) => h.locally(h.liftH(Ask.ask()))))).to.equal("outside");
    expect(run(between((h) => h.liftH(h.locally(Ask.ask()))))).to.equal("send site");
  });

  it("sees the forwarding clause as the send site of a forwarded operation", () => {
    const forwarded = handle(Op, answering("innermost", Op.op()), { op: () => Op.op() });
    expect(run(between((h) => h.locally(Ask.ask()), forwarded))).to.equal("send site");
  });
});

describe("h.abort", () => {
  it("makes handle give its value, skipping the rest and every exit handler on the way", () => {
    const { events, note } = journal();
    const inner = handle(Ask, seq(Op.op(), note("body")), () => note("inner exit"), { ask: () => pure(0) });
    const m = handle(Op, inner, exit, { op: (h) => seq(h.abort("r"), note("clause")) });
    expect(run(m.map((value) => `after(${value})`))).to.equal("after(r)");
    expect(events).to.eql([]);
  });

  it("goes to its own prompt when one handler is installed twice", () => {
    const clauses = { op: (h, hops) => (hops === 0 ? h.abort("r") : Op.op(hops - 1)) };
    const level = (name, m) => handle(Op, m, clauses).map((value) => `${name}(${value})`);
    expect(run(level("outer", level("inner", Op.op(0))))).to.equal("outer(inner(r))");
    expect(run(level("outer", level("inner", Op.op(1))))).to.equal("outer(r)");
  });

  it("works from inside locally", () => {
    expect(run(handle(Op, body, exit, { op: (h) => h.locally(h.abort("r")) }))).to.equal("r");
  });
});

describe("h.control", () => {
  it("runs its body in place of the handle", () => {
    expect(run(handle(Op, body, exit, { op: (h) => h.control(() => pure("r")) }))).to.equal("r");
    expect(run(between((h) => h.control(() => Ask.ask())))).to.equal("outside");
  });

  it("removes the prompt while its body runs", () => {
    const inner = handle(Ask, Ask.ask(), { ask: (h) => h.control(() => Ask.ask()) });
    expect(run(answering("outer", inner))).to.equal("outer");
  });

  it("puts back the prompt and the exit handler", () => {
    const op = (h, n) => h.control((k) => k(n).map((answer) => `${n}:${answer}`));
    expect(run(handle(Op, both(Op.op(1), Op.op(2)), exit, { op }))).to.equal("1:2:exit(1,2)");
  });

  it("captures the rest of the clause", () => {
    const op = (h) => h.control((k) => both(k(1), k(2))).map((value) => `clause(${value})`);
    expect(run(handle(Op, body, exit, { op }))).to.eql(["exit(body(clause(1)))", "exit(body(clause(2)))"]);
  });

  it("captures the handlers that it crosses", () => {
    const op = (h) => h.control((k) => answering("resumer", k()));
    expect(run(between(op, seq(Op.op(), Ask.ask())))).to.equal("send site");
  });
});

describe("h.control0", () => {
  it("leaves the exit handler out of k", () => {
    expect(run(handle(Op, body, exit, { op: (h) => h.control0((k) => k(1)) }))).to.equal("body(1)");
  });

  it("leaves the prompt out of k", () => {
    const m = handle(Op, both(Op.op(), Op.op()), { op: (h) => h.control0((k) => k(1)) });
    expect(() => run(m)).to.throw(UnhandledOperationError, "Op.op");
    expect(run(interpret(Op, m, { op: () => pure("outer") }))).to.eql([1, "outer"]);
  });

  it("lets the resumer install another handler", () => {
    const counting = (n, m) =>
      handle(Op, m, (value) => pure({ value, n }), { op: (h) => h.control0((k) => counting(n + 1, k(n))) });
    expect(run(counting(0, both(Op.op(), Op.op())))).to.eql({ value: [0, 1], n: 2 });
  });

  it("returns to the resumer's frames, many times", () => {
    const op = (h) => h.control0((k) => both(k(1), k(2)));
    expect(run(handle(Op, body, exit, { op }))).to.eql(["body(1)", "body(2)"]);
  });
});

describe("the body of a control", () => {
  for (const capture of ["control", "control0"]) {
    it(`cannot use the h whose ${capture} it is`, () => {
      const m = handle(Op, body, { op: (h) => h[capture](() => h.abort("r")) });
      expect(() => run(m)).to.throw(DeadClauseError);
    });
  }
});

describe("mask", () => {
  const three = (m) => answering(3, answering(2, answering(1, m)));

  it("skips the innermost handler, for its body alone", () => {
    expect(run(three(both(mask(Ask, Ask.ask()), Ask.ask())))).to.eql([2, 1]);
  });

  it("adds up", () => {
    expect(run(three(mask(Ask, mask(Ask, Ask.ask()))))).to.equal(3);
  });

  it("leaves other effects alone", () => {
    expect(run(three(mask(Op, Ask.ask())))).to.equal(1);
  });

  it("does not hide a handler installed inside it", () => {
    expect(run(three(mask(Ask, answering(0, both(Ask.ask(), mask(Ask, Ask.ask()))))))).to.eql([0, 2]);
  });

  it("is seen by the clauses of handlers inside it, and by no others", () => {
    const asking = (m) => interpret(Op, m, { op: () => Ask.ask() });
    expect(run(three(mask(Ask, asking(Op.op()))))).to.equal(2);
    expect(run(three(asking(mask(Ask, Op.op()))))).to.equal(1);
  });

  it("is seen by locally", () => {
    expect(run(three(handle(Op, mask(Ask, Op.op()), { op: (h) => h.locally(Ask.ask()) })))).to.equal(2);
  });

  it("lets a capture cross the skipped handler", () => {
    const inner = interpret(Amb, both(mask(Amb, Amb.flip()), Amb.flip()), { flip: () => pure("inner") });
    expect(run(bothWays(inner))).to.eql([
      [true, "inner"],
      [false, "inner"],
    ]);
  });
});

describe("handleWith", () => {
  const Tick = effect("Tick", ["tick"]);
  const tick = (h) => h.get().flatMap((n) => h.set(n + 1).map(() => n));
  const counting = (m) => handleWith(Tick, 10, m, (value, kept) => pure({ value, kept }), { tick });

  it("keeps a value, and hands the last to the exit handler", () => {
    expect(run(counting(both(Tick.tick(), Tick.tick())))).to.eql({ value: [10, 11], kept: 12 });
    expect(run(handleWith(Tick, 0, both(Tick.tick(), Tick.tick()), { tick }))).to.eql([0, 1]);
  });

  it("starts each run from the initial value", () => {
    const m = counting(Tick.tick());
    expect(run(both(m, m)).map(({ kept }) => kept)).to.eql([11, 11]);
  });

  it("starts each resumption from the value saved at the capture", () => {
    const k = run(captured(counting(seq(Tick.tick(), Op.op(), Tick.tick()))));
    expect([run(k()), run(k())]).to.eql([
      { value: 11, kept: 12 },
      { value: 11, kept: 12 },
    ]);
  });

  it("saves the value when its own clause captures", () => {
    const op = (h) =>
      seq(
        h.set("saved"),
        h.control((k) => both(k("a"), k("b"))),
      ).flatMap((mark) => h.get().flatMap((kept) => h.set(kept + mark)));
    expect(run(handleWith(Op, "", Op.op(), (_, kept) => pure(kept), { op }))).to.eql(["saveda", "savedb"]);
  });

  it("shares the value among branches when it is outside the capture", () => {
    expect(run(counting(bothWays(seq(Amb.flip(), Tick.tick()))))).to.eql({ value: [10, 11], kept: 12 });
  });
});
