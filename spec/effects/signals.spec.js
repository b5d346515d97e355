import { expect } from "chai";
import {
  ArgumentError,
  condition,
  DeadClauseError,
  gen,
  handleCondition,
  intercept,
  interceptAll,
  rename,
  interpret,
} from "eff-vm";
import { invokeRestart, lazy, mask, NotAnEffError, pure, reader, run, runReader, signalOr } from "eff-vm";
import { UnhandledOperationError, withRestarts } from "eff-vm";
import { abort, newPrompt, reset, shift } from "eff-vm/control";
import { trace } from "eff-vm/trace";
import { Amb, bothWays } from "../support/programs.js";

const Bad = condition("Bad");
const Place = reader("Place");
const at = (place, body) => Place.local(() => place, body);
const outside = (body) => runReader(Place, "outside", body);
const declining = (body) => handleCondition(Bad, body, (problem) => Bad.signal(problem));
const logged = (body) => interceptAll(Bad, body, (_call, forward) => forward.map((reply) => reply));
const Renamed = condition("Renamed");
const renamedTwice = (body, between = (m) => m) => rename(Renamed, Bad, between(rename(Bad, Renamed, body)));
const nested = (n, wrap, body) => (n === 0 ? body : wrap(lazy(() => nested(n - 1, wrap, body))));

describe("atSignal", () => {
  const placeOf = (body) =>
    run(outside(handleCondition(Bad, body, (_, __, atSignal) => atSignal(Place.ask()))));
  const signal = at("signal", Bad.signal());

  it("sees the local of the place that signalled, which the rest of the handler does not", () => {
    const handler = (_, __, atSignal) =>
      gen(function* () {
        return [yield* Place.ask(), yield* atSignal(Place.ask()), yield* Place.ask()];
      });
    expect(run(outside(handleCondition(Bad, signal, handler)))).to.eql(["outside", "signal", "outside"]);
  });
  it("reaches a prompt in between", () => {
    const p = newPrompt();
    const body = reset(
      p,
      Bad.signal().map((n) => n + 1),
    ).map((x) => [x]);
    const doing = (m) => run(handleCondition(Bad, body, (_, __, atSignal) => atSignal(m)));
    expect(doing(abort(p, 7))).to.eql([7]);
    expect(doing(shift(p, (k) => k(1).flatMap(k)))).to.eql([3]);
  });
  it("reaches the same place after handlers have declined", () => {
    const withOwnRestart = (problem) =>
      gen(function* () {
        return yield* withRestarts(Bad.signal(problem), { own: pure });
      });
    expect(placeOf(declining(handleCondition(Bad, signal, withOwnRestart)))).to.equal("signal");
    expect(placeOf(intercept(Bad, declining(signal), {}))).to.equal("signal");
    expect(placeOf(logged(logged(declining(signal))))).to.equal("signal");
    expect(placeOf(renamedTwice(logged(declining(signal))))).to.equal("signal");
    expect(placeOf(declining(at("signal", signalOr(Bad, 1, pure()))))).to.equal("signal");
    expect(placeOf(nested(2e4, declining, signal))).to.equal("signal");
  });
  it("is in a handler that signals under a local of its own, or handles another condition", () => {
    const Other = condition("Other");
    expect(placeOf(handleCondition(Bad, signal, () => at("handler", Bad.signal())))).to.equal("handler");
    expect(placeOf(handleCondition(Other, at("signal", Other.signal()), () => Bad.signal()))).to.equal(
      "outside",
    );
  });
  it("is dead once the handler has ended, and takes only an Eff", () => {
    const kept = run(handleCondition(Bad, Bad.signal(), (_, __, atSignal) => pure(atSignal)));
    expect(() => run(kept(pure()))).to.throw(DeadClauseError);
    expect(() => kept(1)).to.throw(NotAnEffError, "atSignal");
  });
});

describe("signalOr", () => {
  const warned = signalOr(Bad, "problem", pure("default"));

  it("runs its default when no handler is in sight", () => {
    expect(run(warned)).to.equal("default");
    expect(run(handleCondition(Bad, mask(Bad, warned), pure))).to.equal("default");
  });
  it("gives any handler the problem, and then leaves the default alone", () => {
    const m = signalOr(
      Bad,
      "problem",
      lazy(() => expect.fail("The default ran.")),
    );
    expect(run(handleCondition(Bad, declining(m), (problem) => pure(problem)))).to.equal("problem");
    expect(run(interpret(Bad, m, { signal: (...args) => pure(args) }))).to.eql(["problem"]);
    expect(run(handleCondition(Bad, withRestarts(m, { use: pure }), () => invokeRestart("use", 1)))).to.equal(
      1,
    );
  });
  it("runs its default at its own place when every handler declines", () => {
    const m = at("signal", signalOr(Bad, NaN, Place.ask()));
    for (const body of [m, nested(2e4, declining, m), intercept(Bad, m, {})])
      expect(run(outside(declining(body)))).to.equal("signal");
  });
  it("runs its default at its own place when handlers only pass the signal on", () => {
    const m = at("signal", signalOr(Bad, 1, Place.ask()));
    const passing = [logged, (body) => intercept(Bad, body, {}), declining, renamedTwice];
    passing.push((body) =>
      renamedTwice(body, (inner) => handleCondition(Renamed, inner, (p) => Renamed.signal(p))),
    );
    expect(
      run(outside(handleCondition(Renamed, rename(Bad, Renamed, m), (p) => Renamed.signal(p)))),
    ).to.equal("signal");
    for (const inner of passing)
      for (const outer of [...passing, (body) => rename(Bad, condition("Other"), body)])
        expect(run(outside(outer(inner(m))))).to.equal("signal");
    expect(() => run(logged(Bad.signal(1)))).to.throw(UnhandledOperationError, "Bad.signal");
  });
  it("runs a default once, even if that signals the same problem", () => {
    for (const around of [(m) => m, logged, declining]) {
      let runs = 0;
      const again = lazy(() => (++runs > 1 ? pure() : Bad.signal(1)));
      expect(() => run(around(signalOr(Bad, 1, again)))).to.throw(UnhandledOperationError, "Bad.signal");
    }
  });
  it("lends its default to no other signal", () => {
    const under = (handler) => run(handleCondition(Bad, warned, handler));
    expect(() => under(() => Bad.signal("other"))).to.throw(UnhandledOperationError, "Bad.signal");
    expect(under((problem) => signalOr(Bad, problem, pure("own")))).to.equal("own");
    expect(() => run(declining(warned.flatMap(() => Bad.signal("problem"))))).to.throw(
      UnhandledOperationError,
    );
  });
  it("answers or declines in each branch", () => {
    const choose = (problem) => Amb.flip().flatMap((b) => (b ? pure("reply") : Bad.signal(problem)));
    expect(run(bothWays(handleCondition(Bad, warned, choose)))).to.eql(["reply", "default"]);
  });
  it("gives the same under a tracer", () => {
    expect([...trace(declining(declining(warned)))].at(-1)).to.include({
      kind: "return",
      value: '"default"',
    });
  });
  it("refuses bad arguments", () => {
    expect(() => signalOr("Bad", 1, pure())).to.throw(ArgumentError, "signalOr");
    expect(() => signalOr(Bad, 1, 0)).to.throw(NotAnEffError, "The default of signalOr");
  });
});
