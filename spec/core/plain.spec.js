import { expect } from "chai";
import * as vm from "eff-vm";
import {
  BarrierError,
  ensure,
  gen,
  handle,
  IO,
  lazy,
  NonDet,
  perform,
  plain,
  pure,
  run,
  tryCatch,
} from "eff-vm";
import { abort, dynamicWind, monad, newPrompt, reify, reset, shift, callCC } from "eff-vm/control";
import { trace } from "eff-vm/trace";
import { rejectionOf } from "../support/failures.js";
import { nativeGen } from "../support/native.js";
import {
  Amb,
  answering,
  Ask,
  both,
  bothWays,
  journal,
  Op,
  seq,
  Stop,
  stoppable,
  throwing,
} from "../support/programs.js";

const S = vm.state("S");
const inPlain = (m) => plain([], () => perform(m));

/** What `action` prints as warnings. */
function warningsOf(action) {
  const [warnings, { error }] = [[], console];
  console.error = (text) => warnings.push(text);
  try {
    action();
  } finally {
    console.error = error;
  }
  return warnings;
}

describe("perform", () => {
  it("works in a comparator and in a callback of replace", () => {
    const sorted = plain([S, Ask], () =>
      ["b", "a"]
        .sort((a, b) => (perform(S.put("compared")), a < b ? -1 : 1))
        .join("-")
        .replace(/-/, () => perform(Ask.ask())),
    );
    expect(run(answering("+", vm.runState(S, "", sorted)))).to.eql({ value: "a+b", state: "compared" });
  });

  it("uses the handlers of the nearest plain, and those of the outer one again afterwards", () => {
    const ask = () => perform(Ask.ask());
    const m = plain([Ask], () => [ask(), perform(answering("inner", plain([Ask], ask))), ask()]);
    expect(run(answering("outer", m))).to.eql(["outer", "inner", "outer"]);
  });

  it("does so from a clause, a generator or a run inside another perform", () => {
    const ask = () => perform(Ask.ask());
    const body = nativeGen(function* () {
      return [ask(), yield* Ask.ask(), yield* lazy(() => pure(run(lazy(() => pure(ask())))))];
    });
    expect(run(answering("outer", inPlain(answering("inner", body))))).to.eql(["outer", "inner", "outer"]);
  });

  it("runs handlers that capture, if they are wholly inside", () => {
    expect(run(inPlain(bothWays(both(Amb.flip(), inPlain(pure(1))))))).to.eql([
      [true, 1],
      [false, 1],
    ]);
  });

  it("is run afresh in each branch of a choice before it", () => {
    const m = vm.evalState(S, 0, seq(Amb.flip(), inPlain(S.modify((n) => n + 1)), S.get()));
    expect(run(bothWays(m))).to.eql([1, 1]);
  });

  it("takes no JavaScript stack for a deep computation, and obeys the depth limit", () => {
    const deep = (n) => (n === 0 ? pure(0) : lazy(() => deep(n - 1)).map((m) => m + 1));
    expect(run(inPlain(deep(100_000)))).to.equal(100_000);
    expect(() => run(inPlain(deep(Infinity)), { maxDepth: 5000 })).to.throw(vm.DepthLimitError);
  });

  it("throws an exception where a catch can have it, after the finalizers inside", () => {
    const { events, note } = journal();
    const m = plain([], () => {
      try {
        return perform(ensure(seq(bothWays(Amb.flip()), throwing("thrown")), note("inside")));
      } catch (error) {
        return `caught ${error}`;
      }
    });
    expect(run(ensure(m, note("outside")))).to.equal("caught thrown");
    expect(events).to.eql(["inside", "outside"]);
  });

  it("signals a condition, which may resume or take a restart inside or outside", () => {
    const Bad = vm.condition("Bad");
    const inner = plain([Bad], () => `inner ${perform(vm.withRestarts(Bad.signal(), { near: pure }))}`);
    const outcome = (handler) => run(vm.handleCondition(Bad, vm.withRestarts(inner, { far: pure }), handler));
    expect(outcome(() => pure(1))).to.equal("inner 1");
    expect(outcome(() => vm.invokeRestart("near", 2))).to.equal("inner 2");
    expect(outcome(() => vm.invokeRestart("far", 3))).to.equal(3);
  });

  it("is a clear error with no plain under it, also after one has returned or thrown", () => {
    const late = run(plain([], () => () => perform(pure(1))));
    expect(() => run(inPlain(throwing(new Error("boom"))))).to.throw("boom");
    expect(late).to.throw(BarrierError, /no plain under it/);
  });

  it("may have a prompt or a monad in its row", () => {
    const p = newPrompt();
    const leaving = plain([p], () => perform(abort(p, 1)));
    expect(run(reset(p, leaving))).to.equal(1);
    const Identity = monad("Identity", { unit: (x) => x, bind: (x, next) => next(x) });
    const two = plain([Identity], () => 2);
    expect(run(reify(Identity, two))).to.equal(2);
  });

  it("checks its arguments, as plain does", () => {
    expect(() => run(plain([], () => perform(1)))).to.throw(vm.NotAnEffError, /argument of perform/);
    expect(() => plain(() => 1)).to.throw(vm.ArgumentError, /effects of plain/);
    for (const notAnEffect of ["S", null, S.get(), vm.state])
      expect(() => plain([notAnEffect], () => 1)).to.throw(vm.ArgumentError, /Each effect of plain/);
    expect(() => plain([], pure(1))).to.throw(vm.ArgumentError, /function of plain/);
    for (const f of [function* () {}, async function* () {}])
      expect(() => plain([], f)).to.throw(vm.ArgumentError, /function\* to gen/);
    expect(() => run(inPlain(Ask.ask()))).to.throw(vm.UnhandledOperationError, /Ask.ask/);
  });
});

describe("an abort from perform", () => {
  it("runs every finalizer on its way, innermost first, with the handlers of each", () => {
    const { events, note } = journal();
    const level = (name, m) =>
      plain([Stop, Ask], () => {
        try {
          return perform(ensure(m, note(`${name} ensure`)));
        } finally {
          events.push(`${name} finally ${perform(Ask.ask())}`);
        }
      });
    const m = ensure(
      answering(1, level("outer", answering(2, level("inner", Stop.stop("r"))))),
      note("last"),
    );
    expect(run(stoppable(m.map(() => "went on")))).to.equal("r");
    expect(events).to.eql(["inner ensure", "inner finally 2", "outer ensure", "outer finally 1", "last"]);
  });

  const catching = (onCatch, m = Stop.stop("r")) =>
    stoppable(
      tryCatch(
        plain([Stop], () => {
          try {
            return perform(m);
          } catch (error) {
            return onCatch(error);
          }
        }),
        () => pure("tryCatch"),
      ),
    );

  it("is not stopped by a catch that returns, or wraps it", () => {
    const wrap = (cause) => {
      throw new Error("wrapped", { cause });
    };
    const outcomes = [];
    expect(warningsOf(() => outcomes.push(run(catching(() => "caught")), run(catching(wrap))))).to.eql([]);
    expect(outcomes).to.eql(["r", "r"]);
  });

  it("is not stopped by another exception, which is reported", () => {
    let result;
    const warnings = warningsOf(() => (result = run(catching(() => JSON.parse("{")))));
    expect(result).to.equal("r");
    expect(warnings.join()).to.match(/dropped: SyntaxError/);
  });

  it("is not stopped by a tryCatch between two performs", () => {
    const inner = tryCatch(
      lazy(() => pure(perform(Stop.stop("r")))),
      () => pure("caught"),
    );
    const { events, note } = journal();
    expect(run(stoppable(plain([], () => (perform(inner), perform(note("went on"))))))).to.equal("r");
    expect(events).to.eql([]);
  });

  it("is not stopped by a later abort, which is reported and runs its own finalizers", () => {
    const { events, note } = journal();
    const again = () => {
      perform(ensure(Stop.stop("second"), note("ensure")));
      events.push("went on");
    };
    let result;
    const warnings = warningsOf(() => (result = run(catching(again))));
    expect(result).to.equal("r");
    expect(events).to.eql(["ensure"]);
    expect(warnings.join()).to.match(/second abort.*dropped/);
  });

  it("is not stopped by a catch that turns what it catches into an Error effect", () => {
    const Failure = vm.error("Failure");
    const m = vm.runError(
      Failure,
      catching((error) => perform(Failure.throw(error.message))),
    );
    let result;
    warningsOf(() => (result = run(m)));
    expect(result).to.eql({ ok: true, value: "r" });
  });

  it("goes to the right copy of a prompt that was resumed inside itself", () => {
    const body = Op.op(false).flatMap((again) =>
      again ? again(null).map((r) => `outer ${r}`) : inPlain(Op.op(true)),
    );
    const op = (h, isAbort) => (isAbort ? h.abort("inner") : h.control((k) => k(k)));
    expect(run(handle(Op, body, { op }))).to.equal("outer inner");
  });

  it("may be the jump of a callCC", () => {
    const p = newPrompt();
    expect(
      run(
        reset(
          p,
          callCC(p, (jump) => inPlain(jump(1)).map(() => 2)),
        ),
      ),
    ).to.equal(1);
  });
});

describe("a capture across a plain function", () => {
  const captures = {
    "NonDet.choose": vm.runNonDetAll(inPlain(NonDet.choose([1, 2]))),
    "Amb.flip": bothWays(inPlain(handle(Amb, Amb.flip(), { flip: () => Amb.flip() }))),
    "Op.op": handle(Op, inPlain(Op.op()), {
      op: (h) =>
        seq(
          pure(),
          h.control0((k) => k()),
        ),
    }),
    "Mine.shift": lazy((p = newPrompt("Mine")) => reset(p, inPlain(shift(p, (k) => k(1))))),
  };
  for (const [name, m] of Object.entries(captures))
    it(`names ${name} and the fix`, () => {
      expect(() => run(m)).to.throw(BarrierError, RegExp(`${name}.*inside perform.*yield\\*`));
    });

  it("has the call of perform in its stack", () => {
    // JavaScriptCore keeps no frame for a tail call.
    function comparator() {
      return -perform(NonDet.choose([1, 2]));
    }
    expect(() => run(vm.runNonDetAll(plain([NonDet], comparator))))
      .to.throw(BarrierError)
      .with.property("stack")
      .that.matches(/at comparator|comparator@/);
  });

  it("names a wait for a promise, which is not started", async () => {
    let isStarted = false;
    const error = await rejectionOf(vm.runIO(inPlain(IO.promise(async () => (isStarted = true)))));
    expect(error).to.be.instanceOf(BarrierError).with.property("message").that.includes("IO.promise");
    expect(isStarted).to.equal(false);
  });

  it("leaves no dynamicWind, and the program can go on", () => {
    const { events, note } = journal();
    const tried = tryCatch(Amb.flip(), (error) => note(error.name));
    expect(run(bothWays(seq(inPlain(dynamicWind(note("in"), tried, note("out"))), Amb.flip())))).to.eql([
      true,
      false,
    ]);
    expect(events).to.eql(["in", "BarrierError", "out"]);
  });
});

describe("a trace of plain", () => {
  const program = stoppable(
    answering(
      1,
      plain([Ask, Stop], () => perform(Stop.stop(perform(Ask.ask())))),
    ),
  );

  it("shows what is performed", () => {
    const steps = trace(program);
    const kinds = [];
    let step;
    while (!(step = steps.next()).done) kinds.push(step.value.operation ?? step.value.kind);
    expect(kinds).to.eql(["handle", "handle", "Ask.ask", "return", "Stop.stop", "abort", "return"]);
    expect(step.value).to.eql({ ok: true, value: 1 });
  });
});

describe("a run inside a native generator", () => {
  it("does not see the handlers of that generator", () => {
    const [helper] = [
      function* () {
        return yield* Ask.ask();
      },
    ];
    const inner = gen(function* () {
      return yield* Reflect.apply(helper, null, []);
    });
    const outer = nativeGen(function* () {
      return [run(answering("inner", inner)), yield* Ask.ask()];
    });
    expect(run(answering("outer", outer))).to.eql(["inner", "outer"]);
  });
});
