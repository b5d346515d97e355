import { expect } from "chai";
import { evalState, lazy, pure, run, state, tryCatch } from "eff-vm";
import { callCC, dynamicWind, newPrompt, reset } from "eff-vm/control";
import {
  Amb,
  answering,
  Ask,
  bothWays,
  captured,
  journal,
  Op,
  seq,
  Stop,
  stoppable,
  throwing,
} from "../support/programs.js";

describe("dynamicWind", () => {
  const p = newPrompt();
  let events, note;
  beforeEach(() => ({ events, note } = journal()));
  const wind = (name, body) => dynamicWind(note(`+${name}`), body, note(`-${name}`));
  const saw = (text) => expect(events.join(" ")).to.equal(text);
  const onCall = (n, m) => lazy(() => (--n === 0 ? m : pure()));

  it("leaves on abort and exception, innermost first", () => {
    run(stoppable(wind("a", wind("b", Stop.stop()))));
    expect(() => run(wind("c", throwing(new Error("x"))))).to.throw("x");
    saw("+a +b -b -a +c -c");
  });
  it("winds at each capture and resumption", () => {
    run(bothWays(wind("a", wind("b", Amb.flip().flatMap(note)))));
    saw("+a +b -b -a +a +b true -b -a +a +b false -b -a");
  });
  it("ignores a capture inside it", () => {
    run(wind("a", bothWays(Amb.flip())));
    saw("+a -a");
  });
  it("does not leave again on discard", () => {
    run(captured(wind("a", Op.op())).flatMap((k) => k.discard()));
    saw("+a -a");
  });
  it("runs actions with the handlers of its site", () => {
    const ask = Ask.ask().flatMap(note);
    run(captured(answering("site", dynamicWind(ask, answering("hole", Op.op()), ask))).flatMap((k) => k()));
    saw("site site site site");
  });
  it("keeps what actions do to a state inside the continuation", () => {
    const N = state("N");
    const tick = N.modify((n) => n + 1);
    expect(run(bothWays(evalState(N, 0, seq(dynamicWind(tick, Amb.flip(), tick), N.get()))))).to.eql([4, 4]);
  });
  it("lets an after be captured and resumed twice", () => {
    const body = wind("a", dynamicWind(note("+b"), Op.op(), seq(note("-b"), onCall(1, Amb.flip()))));
    run(bothWays(captured(body).flatMap((k) => k())));
    saw("+a +b -b -a +a -a +a +b -b -a +a -a +a +b -b -a");
  });
  it("lets a before be captured and resumed twice", () => {
    const body = dynamicWind(seq(onCall(2, Amb.flip()), note("+a")), wind("b", Op.op()), note("-a"));
    run(bothWays(captured(body).flatMap((k) => k())));
    saw("+a +b -b -a +a +b -b -a +a +b -b -a");
  });
  for (const [action, failing] of [
    ["before", (fail) => [onCall(2, fail), pure()]],
    ["after", (fail) => [pure(), onCall(1, fail)]],
  ]) {
    it(`throws the exception of its ${action} at its own site`, () => {
      const [before, after] = failing(throwing("x"));
      const body = dynamicWind(
        before,
        tryCatch(Op.op(), () => note("body")),
        after,
      );
      const result = captured(wind("a", tryCatch(body, note)));
      run(result.flatMap((k) => (k ? k() : pure())));
      saw(action === "before" ? "+a -a +a x -a" : "+a x -a");
    });
  }
  it("connects and disconnects as in the Scheme report", () => {
    let again;
    const talk = callCC(p, (jump) => ((again = jump), pure("talk1"))).flatMap(note);
    const call = dynamicWind(note("connect"), talk, note("disconnect"));
    run(
      reset(
        p,
        call.flatMap(() => (events.length < 4 ? again("talk2") : pure())),
      ),
    );
    saw("connect talk1 disconnect connect talk2 disconnect");
  });
  it("crosses 50,000 winds, one of whose actions is captured", () => {
    const nest = (n) =>
      n === 0
        ? dynamicWind(pure(), Op.op(), onCall(1, Amb.flip()))
        : wind(
            "a",
            lazy(() => nest(n - 1)),
          );
    run(bothWays(captured(nest(5e4))));
    expect(events).to.have.length(6 * 5e4);
  });
});
