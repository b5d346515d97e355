import { expect } from "chai";
import * as vm from "eff-vm";
import * as operators from "eff-vm/control";
import { trace } from "eff-vm/trace";
import { compiled } from "../compiler/load.js";
import { combine, randomTerm, reduce } from "./reductions.js";

const { lazy, pure, run } = vm;
const { abort, callCC, control, control0, dynamicWind, newPrompt, reset, shift, shift0 } = operators;
const p = newPrompt();

const repeat = (n, m, total = 0) => (n === 0 ? pure(total) : m.flatMap((x) => repeat(n - 1, m, total + x)));
const resumingAtOnce = shift(p, (k) => k(1));

describe("a loop of captures that resume at once", () => {
  const TURNS = 5000;
  const inLittleSpace = (turn) => run(reset(p, repeat(TURNS, turn)), { maxDepth: 50 });
  const turns = {
    shift: resumingAtOnce,
    control: control(p, (k) => k(1)),
    "shift, resuming after other work": shift(p, (k) => lazy(() => pure(1)).flatMap(k)),
    "shift, by continueWith": shift(p, (k) => k.continueWith(pure(1))),
    "shift0 with a reset in its body": shift0(p, (k) => reset(p, k(1))),
    "control0 with two resets in its body": control0(p, (k) => reset(p, reset(p, k(1)))),
    "shift, and then callCC": resumingAtOnce.flatMap((x) => callCC(p, (exit) => exit(x))),
    "shift, through another prompt": reset(newPrompt(), resumingAtOnce),
  };
  for (const [name, turn] of Object.entries(turns))
    it(`takes no space with ${name}`, () => expect(inLittleSpace(turn)).to.equal(TURNS));

  for (const operator of [shift, control])
    it(`takes no space with a compiled body of ${operator === shift ? "shift" : "control"}`, () => {
      const body = compiled("return fn(function* (k) { const x = yield* pure(1); return yield* k(x); });");
      expect(inLittleSpace(operator(p, body))).to.equal(TURNS);
    });
});

describe("the resets that such a loop leaves", () => {
  /** Takes resets off until there is none, and gives their number. */
  const countResets = (seen = 0) =>
    vm.tryCatch(
      shift0(p, () => countResets(seen + 1)),
      () => pure(seen),
    );
  const after = (turns, m) =>
    reset(
      p,
      repeat(turns, resumingAtOnce).flatMap(() => m),
    );

  it("are each seen by shift0", () => expect(run(after(1000, countResets()))).to.equal(1001));
  it("are seen again by each resumption of a wider continuation", () => {
    const q = newPrompt();
    const twice = shift(q, (k) => k().flatMap((first) => k().map((second) => [first, second])));
    const counted = twice.flatMap(() => countResets());
    expect(run(reset(q, after(100, counted)))).to.eql([101, 101]);
  });
  it("are all there after a capture has failed", () => {
    const failing = lazy(() => {
      throw new Error("after");
    });
    const failed = vm.tryCatch(dynamicWind(pure(), resumingAtOnce, failing), () => countResets());
    expect(run(after(100, failed))).to.equal(101);
  });
});

describe("random terms of the control operators", () => {
  const prompts = [newPrompt(), newPrompt()];

  function toEff(whole, log) {
    const kept = [];
    const build = (term, scope) => {
      const prompt = prompts[term.prompt];
      const body = (k) => build(term.body, [...scope, k]);
      const noting = (left, right) => (log.push(right), combine(left, right));
      const { form, argument } = term;
      if (form === "number") return pure(term.value);
      if (form === "both")
        return build(term.left, scope).flatMap((x) => build(term.right, scope).map((y) => noting(x, y)));
      if (form === "reset") return reset(prompt, build(term.body, scope));
      if (form === "resume" && argument.form === "number") return scope[term.index](argument.value);
      if (form === "resume") return build(argument, scope).flatMap(scope[term.index]);
      if (form === "keep") return lazy(() => pure(kept.push(scope[term.index])));
      if (form === "useKept") return lazy(() => (kept.length === 0 ? pure(0) : kept.pop()(7)));
      if (form === "abort") return abort(prompt, term.value);
      return form === "callCC" ? callCC(prompt, body) : operators[term.name](prompt, body);
    };
    return vm.tryCatch(build(whole, []), (error) => {
      if (error instanceof vm.UnhandledOperationError) return pure("no reset");
      throw error;
    });
  }

  function traced(m) {
    const steps = trace(m);
    for (;;) {
      const { done, value } = steps.next();
      if (done) return value.value;
    }
  }

  function check(seeds, fuel, runner) {
    let finished = 0;
    for (let seed = 1; seed <= seeds; seed++) {
      let state = seed * 7919;
      const term = randomTerm((n) => (state = (state * 48271) % 2147483647) % n);
      const expected = reduce(term, fuel);
      if (expected === null) continue;
      const log = [];
      expect({ outcome: runner(toEff(term, log)), log }, `seed ${seed}`).to.eql(expected);
      if (expected.outcome !== "no reset") finished++;
    }
    expect(finished).to.be.above(seeds / 2);
  }

  it("reduce as the manual says", () => check(2000, 5000, run));
  it("reduce in the same way under a tracer", () => check(60, 400, traced));
});
