import { expect } from "chai";
import { bracket, effect, ensure, gen, handle, onFailure, pure, ReleasedError, run, tryCatch } from "eff-vm";
import { nativeGen } from "../support/native.js";
import {
  Amb,
  answering,
  Ask,
  both,
  bothWays,
  captured,
  journal,
  Op,
  seq,
  Stop,
  stoppable,
  throwing,
} from "../support/programs.js";

const caught = (where, body) => tryCatch(body, (error) => pure(`${where} caught ${error}`));

describe("an exception", () => {
  const sites = (op) => run(caught("handle site", handle(Op, caught("send site", Op.op()), { op })));

  it("travels up the frames to a try in a generator, which goes on", () => {
    const m = gen(function* () {
      try {
        return yield* answering(
          "inner",
          throwing("x").map(() => "went on"),
        );
      } catch (error) {
        return [error, yield* Ask.ask()];
      }
    });
    expect(run(answering("outer", m))).to.eql(["x", "outer"]);
  });

  it("leaves run as the value that was thrown, skipping exit handlers", () => {
    const error = new Error("mine");
    expect(() => run(handle(Op, throwing(error), () => pure("exit"), { op: () => pure() }))).to.throw(error);
  });

  it("arrives at the send site from a clause", () => {
    expect(
      sites(() => {
        throw "x";
      }),
    ).to.equal("send site caught x");
    expect(sites(() => throwing("x"))).to.equal("send site caught x");
    expect(sites((h) => h.liftH(throwing("x")))).to.equal("send site caught x");
    expect(
      sites((h) =>
        seq(
          h.control((k) => k()),
          throwing("x"),
        ),
      ),
    ).to.equal("send site caught x");
  });

  for (const capture of ["control", "control0"]) {
    it(`arrives at the handle site from the body of a ${capture}`, () => {
      expect(sites((h) => h[capture](() => throwing("x")))).to.equal("handle site caught x");
      expect(
        sites((h) =>
          h[capture](() => {
            throw "x";
          }),
        ),
      ).to.equal("handle site caught x");
    });
  }

  it("arrives at the handle site from an exit handler", () => {
    const m = handle(Op, caught("body", pure("x")), throwing, { op: () => pure() });
    expect(run(caught("handle site", m))).to.equal("handle site caught x");
  });
});

describe("an abort", () => {
  it("is seen by finally and not by catch", () => {
    const events = [];
    const m = gen(function* () {
      try {
        yield* Stop.stop("stopped");
      } catch {
        events.push("catch");
      } finally {
        events.push("finally");
      }
      events.push("after");
    });
    expect(run(stoppable(m))).to.equal("stopped");
    expect(events).to.eql(["finally"]);
  });

  it("is not cancelled by a finally that returns", () => {
    const { events, note } = journal();
    const m = gen(function* () {
      try {
        yield* Stop.stop("stopped");
      } finally {
        yield* note("finally");
        return "returned";
      }
    });
    expect(run(stoppable(seq(m, note("caller"))))).to.equal("stopped");
    expect(events).to.eql(["finally"]);
  });

  it("runs the finalizers of the clause, then those of the send site, and none outside the handle", () => {
    const { events, note } = journal();
    const m = handle(Op, ensure(Op.op(), note("send site")), {
      op: (h) => ensure(h.abort(), note("clause")),
    });
    run(ensure(seq(m, note("after")), note("outside")));
    expect(events).to.eql(["clause", "send site", "after", "outside"]);
  });
});

const guards = {
  finally: (body, finalizer) =>
    gen(function* () {
      try {
        return yield* body;
      } finally {
        yield* finalizer;
      }
    }),
  ensure,
  bracket: (body, finalizer) =>
    bracket(
      pure(),
      () => body,
      () => finalizer,
    ),
};

for (const [name, guarded] of Object.entries(guards)) {
  describe(`a finalizer by ${name}`, () => {
    const exits = {
      return: [pure("value"), "value"],
      exception: [throwing("x"), "top caught x"],
      abort: [Stop.stop("stopped"), "stopped"],
      discard: [Op.op(), "discarded"],
    };
    const discarding = (body) =>
      handle(Op, body, { op: (h) => h.control((k) => k.discard().map(() => "discarded")) });
    const outcome = (body) => run(caught("top", stoppable(discarding(body))));

    for (const [way, [leave, expected]] of Object.entries(exits)) {
      it(`runs on ${way}, innermost first, with the handlers of its own site`, () => {
        const { events, note } = journal();
        const level = (label, body) => answering(label, guarded(body, Ask.ask().flatMap(note)));
        expect(outcome(level("outer", level("inner", answering("body", leave))))).to.equal(expected);
        expect(events).to.eql(["inner", "outer"]);
      });

      it(`replaces the ${way} by throwing, and the outer ones still run`, () => {
        const { events, note } = journal();
        expect(outcome(guarded(guarded(leave, throwing("new")), note("outer")))).to.equal("top caught new");
        expect(events).to.eql(["outer"]);
      });

      it(`replaces the ${way} by aborting, and the outer ones still run`, () => {
        const { events, note } = journal();
        expect(outcome(guarded(guarded(leave, Stop.stop("new")), note("outer")))).to.equal("new");
        expect(events).to.eql(["outer"]);
      });

      it(`lets the ${way} go on after an exception and an abort that stay inside it`, () => {
        expect(
          outcome(guarded(leave, seq(caught("it", throwing("own")), stoppable(Stop.stop("own"))))),
        ).to.equal(expected);
      });

      it(`lets the ${way} go on after it is captured and resumed`, () => {
        const { events, note } = journal();
        const body = caught("top", stoppable(discarding(guarded(leave, Amb.flip().flatMap(note)))));
        expect(run(handle(Amb, body, { flip: (h) => h.control((k) => k("resumed")) }))).to.equal(expected);
        expect(events).to.eql(["resumed"]);
      });
    }

    it("replaces an abort by an exception that is caught on the way", () => {
      const m = caught("middle", guarded(Stop.stop("stopped"), throwing("x")));
      expect(run(stoppable(m.map((value) => [value])))).to.eql(["middle caught x"]);
    });

    it("replaces an abort by one to a nearer handler", () => {
      const near = handle(Op, guarded(Stop.stop("far"), Op.op()), { op: (h) => h.abort("near") });
      expect(run(stoppable(near.map((value) => [value])))).to.eql(["near"]);
    });

    it("does not run at a capture", () => {
      const { events, note } = journal();
      const k = run(captured(guarded(Op.op(), note("left"))));
      expect(events).to.eql([]);
      expect(run(k(7))).to.equal(7);
      expect(events).to.eql(["left"]);
    });

    it("sees the discarder's handlers outside k", () => {
      const { events, note } = journal();
      const k = run(answering("old", captured(guarded(Op.op(), Ask.ask().flatMap(note)))));
      run(answering("new", k.discard()));
      expect(events).to.eql(["new"]);
    });
  });
}

describe("finalizers under many resumptions", () => {
  it("ensure runs once for each branch, however it leaves", () => {
    const { events, note } = journal();
    const body = Amb.flip().flatMap((side) =>
      seq(note(side), side ? pure("returned") : Stop.stop("stopped")),
    );
    expect(run(bothWays(stoppable(ensure(body, note("left")))))).to.eql(["returned", "stopped"]);
    expect(events).to.eql([true, "left", false, "left"]);
  });

  for (const [kind, guarded] of Object.entries({
    "gen's": guards.finally,
    "a replayed": (body, finalizer) =>
      nativeGen(function* () {
        try {
          return yield* body;
        } finally {
          yield* finalizer;
        }
      }),
  })) {
    it(`${kind} finally runs once for each branch`, () => {
      const { events, note } = journal();
      run(bothWays(guarded(Amb.flip().flatMap(note), note("left"))), { replay: true });
      expect(events).to.eql([true, "left", false, "left"]);
    });
  }

  it("an abort goes on in each branch of a finalizer that chooses", () => {
    const { events, note } = journal();
    const m = ensure(ensure(Stop.stop("stopped"), Amb.flip().flatMap(note)), note("outer"));
    expect(run(bothWays(stoppable(m)))).to.eql(["stopped", "stopped"]);
    expect(events).to.eql([true, "outer", false, "outer"]);
  });
});

describe("bracket", () => {
  function resource() {
    const { events, note } = journal();
    const using = (use, acquire = pure("file")) =>
      bracket(
        acquire.flatMap((name) => note(`open ${name}`).map(() => name)),
        use,
        (name) => note(`close ${name}`),
      );
    return { events, using };
  }

  it("hands the resource to use and release, afresh in each run", () => {
    const { events, using } = resource();
    const m = using((name) => pure(name.length));
    expect(run(both(m, m))).to.eql([4, 4]);
    expect(events).to.eql(["open file", "close file", "open file", "close file"]);
  });

  it("releases nothing if acquire fails", () => {
    const { events, using } = resource();
    expect(run(caught("top", using(pure, throwing("x"))))).to.equal("top caught x");
    expect(events).to.eql([]);
  });

  it("releases if use throws before it gives an Eff", () => {
    const { events, using } = resource();
    expect(
      run(
        caught(
          "top",
          using(() => {
            throw "x";
          }),
        ),
      ),
    ).to.equal("top caught x");
    expect(events).to.eql(["open file", "close file"]);
  });

  it("releases once, and refuses a resumption after that", () => {
    const { events, using } = resource();
    expect(() => run(bothWays(using(() => Amb.flip())))).to.throw(ReleasedError, /already released/);
    expect(events).to.eql(["open file", "close file"]);
  });

  it("releases once however often it is discarded, and refuses a resumption after that", () => {
    const { events, using } = resource();
    const k = run(captured(using(() => Op.op())));
    run(seq(k.discard(), k.discard()));
    for (const m of [k(1), k.continueWith(pure(1)), k.throw("x")])
      expect(() => run(m)).to.throw(ReleasedError);
    expect(events).to.eql(["open file", "close file"]);
  });

  it("serves every branch of a handler inside it", () => {
    const { events, using } = resource();
    expect(run(using(() => bothWays(Amb.flip())))).to.eql([true, false]);
    expect(events).to.eql(["open file", "close file"]);
  });

  it("gives each branch of acquire a resource of its own", () => {
    const { events, using } = resource();
    expect(run(bothWays(using(pure, Amb.flip())))).to.eql([true, false]);
    expect(events).to.eql(["open true", "close true", "open false", "close false"]);
  });

  it("does not hinder a choice made after it", () => {
    expect(run(bothWays(seq(resource().using(pure), Amb.flip())))).to.eql([true, false]);
  });
});

describe("onFailure", () => {
  const Exit = effect("Exit", ["pause", "stop"]);
  const finalizersRunBy = (body) => {
    let runs = 0;
    const guarded = tryCatch(
      onFailure(
        body,
        pure().map(() => runs++),
      ),
      pure,
    );
    run(handle(Exit, guarded, { pause: (h) => h.control((k) => k()), stop: (h) => h.abort() }));
    return runs;
  };
  const thrown = () => {
    throw new Error("thrown");
  };

  it("runs its finalizer on an exception or an abort, and not on a return", () => {
    const bodies = [pure(), Exit.pause(), pure().map(thrown), Exit.pause().map(thrown), Exit.stop()];
    expect(bodies.map(finalizersRunBy)).to.deep.equal([0, 0, 1, 1, 1]);
  });
});
