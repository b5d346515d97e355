import { expect } from "chai";
import {
  DeadClauseError,
  effect,
  ensure,
  handle,
  interpret,
  mask,
  pure,
  run,
  tryCatch,
  UnhandledOperationError,
} from "eff-vm";
import {
  Amb,
  answering,
  Ask,
  both,
  bothWays,
  captured,
  captured0,
  journal,
  Op,
  seq,
  Stop,
  stoppable,
} from "../support/programs.js";

describe("a continuation", () => {
  it("may be resumed many times, in other runs", () => {
    const k = run(captured(Op.op().map((n) => n * 2)));
    expect([run(k(1)), run(k(2)), run(both(k(3), k(4)))]).to.eql([2, 4, [6, 8]]);
  });

  it("gives an Eff that does nothing until it runs, and may run twice", () => {
    const { events, note } = journal();
    const resumed = run(captured(seq(note("before"), Op.op().flatMap(note))))("after");
    expect(events).to.eql(["before"]);
    run(seq(resumed, resumed));
    expect(events).to.eql(["before", "after", "after"]);
  });

  it("may be resumed inside itself", () => {
    const body = Op.op().flatMap(({ k, n }) =>
      n === 0 ? pure("end") : k({ k, n: n - 1 }).map((s) => n + s),
    );
    const op = (h) => h.control((k) => k({ k, n: 3 }));
    expect(run(handle(Op, body, (s) => pure(`(${s})`), { op }))).to.equal("(3(2(1(end))))");
  });

  it("aborts to the innermost copy of a handler when resumed inside itself", () => {
    const body = Op.op().flatMap((k) => (k ? k(null).map((value) => `outer(${value})`) : Stop.stop("inner")));
    const k = run(captured(stoppable(body)));
    expect(run(k(k))).to.equal("outer(inner)");
  });

  it("uses its own handlers first, then those of the resumption site", () => {
    const rest = seq(Op.op(), Ask.ask());
    expect(run(answering("new", run(answering("old", captured(rest)))()))).to.equal("new");
    expect(run(answering("new", run(captured(answering("own", rest)))()))).to.equal("own");
  });

  it("remembers no handler from outside the capture", () => {
    const k = run(answering("old", captured(seq(Op.op(), Ask.ask()))));
    expect(() => run(k())).to.throw(UnhandledOperationError, "Ask.ask");
  });

  it("gives the clauses of its handlers the resumption site's handlers", () => {
    const inner = interpret(Amb, seq(Op.op(), Amb.flip()), { flip: () => Ask.ask() });
    expect(run(answering("new", run(answering("old", captured(inner)))()))).to.equal("new");
  });

  it("applies a captured mask to the resumption site's handlers", () => {
    const k = run(answering("a", answering("b", captured(mask(Ask, seq(Op.op(), Ask.ask()))))));
    expect(run(answering("far", answering("near", k())))).to.equal("far");
  });

  for (const [name, capture] of Object.entries({ control: captured, control0: captured0 })) {
    describe(`from ${name}`, () => {
      it("continueWith runs at the hole, with the send site's handlers", () => {
        const k = run(
          capture(
            answering(
              "send site",
              Op.op().map((value) => [value]),
            ),
          ),
        );
        expect(run(answering("resumer", k.continueWith(Ask.ask())))).to.eql(["send site"]);
      });

      it("continueWith may abort to a handler inside k", () => {
        const k = run(capture(stoppable(Op.op().map(() => "went on")).map((value) => [value])));
        expect(run(k.continueWith(Stop.stop("stopped")))).to.eql(["stopped"]);
      });

      it("continueWith sees the send site from a half-run clause too", () => {
        const op = (h) => h[name](pure).flatMap((value) => both(pure(value), Ask.ask()));
        const k = run(handle(Op, answering("send site", Op.op()), { op }));
        const resumed = interpret(Op, k.continueWith(Ask.ask()), { op: () => pure() });
        expect(run(answering("resumer", resumed))).to.eql(["send site", "resumer"]);
      });

      it("throw raises at the hole", () => {
        expect(run(run(capture(tryCatch(Op.op(), (error) => pure([error])))).throw("x"))).to.eql(["x"]);
      });

      it("throw reaches the resumer if nothing in k catches it", () => {
        expect(run(tryCatch(run(capture(Op.op())).throw("x"), pure))).to.equal("x");
      });

      it("discard runs the finalizers and nothing else, then returns to its caller", () => {
        const { events, note } = journal();
        const body = tryCatch(seq(Op.op(), note("rest")), () => note("caught"));
        const k = run(capture(ensure(ensure(body, note("inner")), note("outer"))));
        expect(run(both(k.discard(), pure("next")))).to.eql([undefined, "next"]);
        expect(events).to.eql(["inner", "outer"]);
      });

      it("discard counts as a branch", () => {
        const { events, note } = journal();
        const k = run(capture(ensure(Op.op(), note("left"))));
        expect(run(seq(k(1), k.discard(), k(2)))).to.equal(2);
        expect(events).to.eql(["left", "left", "left"]);
      });
    });
  }
});

describe("a half-run clause", () => {
  const Job = effect("Job", ["work"]);
  const working = (work, body = Job.work()) => handle(Job, body, { work });

  describe("captured with its handler", () => {
    const resumedElsewhere = (work) => {
      const k = run(answering("old", captured(working(work, answering("send site", Job.work())))));
      return run(answering("new", k()));
    };

    it("sends to the resumption site", () => {
      expect(resumedElsewhere(() => seq(Op.op(), Ask.ask()))).to.equal("new");
    });

    it("finds the new handle site from inside liftH", () => {
      expect(resumedElsewhere((h) => h.liftH(seq(Op.op(), Ask.ask())))).to.equal("new");
    });

    it("finds the copy of the send site from inside locally", () => {
      expect(resumedElsewhere((h) => h.locally(seq(Op.op(), Ask.ask())))).to.equal("send site");
    });

    it("aborts to each copy of its handler", () => {
      const m = working((h) => Amb.flip().flatMap((side) => h.abort(side))).map((value) => `got ${value}`);
      expect(run(bothWays(m))).to.eql(["got true", "got false"]);
    });

    it("captures up to each copy of its handler", () => {
      const m = working((h) => Amb.flip().flatMap((side) => h.control((k) => both(k(side), k("again")))));
      expect(run(bothWays(m))).to.eql([
        [true, "again"],
        [false, "again"],
      ]);
    });
  });

  describe("resumed under another handler after control0", () => {
    const rehomed = (rest) => {
      const k = run(
        answering(
          "old",
          working((h) => seq(h.control0(pure), rest(h)), answering("send site", Job.work())),
        ),
      );
      return answering(
        "outside new",
        working(() => pure("new handler"), answering("inside new", k())),
      );
    };

    it("sends to the handlers outside the new one", () => {
      expect(run(rehomed(() => Ask.ask()))).to.equal("outside new");
    });

    it("lifts to the new handler", () => {
      expect(run(rehomed((h) => h.liftH(both(Job.work(), Ask.ask()))))).to.eql([
        "new handler",
        "outside new",
      ]);
    });

    it("still reaches its send site", () => {
      expect(run(rehomed((h) => h.locally(Ask.ask())))).to.equal("send site");
    });

    for (const primitive of ["abort", "control", "control0"]) {
      it(`may not ${primitive}`, () => {
        expect(() => run(rehomed((h) => h[primitive](pure)))).to.throw(DeadClauseError, `h.${primitive}`);
      });
    }

    it("does not take another run of the same handle for its own", () => {
      let inside = Job.work();
      const m = working(
        (h) => seq(h.control0(pure), h.abort("r")),
        pure().flatMap(() => inside),
      );
      inside = run(m)();
      expect(() => run(m)).to.throw(DeadClauseError, "h.abort");
    });
  });

  describe("resumed with no handler for its effect", () => {
    it("may still return", () => {
      expect(run(run(working((h) => h.control0(pure).map((n) => n + 1)))(1))).to.equal(2);
    });

    it("may not abort", () => {
      const k = run(working((h) => seq(h.control0(pure), h.abort("r"))));
      expect(() => run(k())).to.throw(DeadClauseError, "h.abort");
    });
  });
});
