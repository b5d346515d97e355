import { expect } from "chai";
import { ArgumentError, ensure, forEach, lazy, pure, run } from "eff-vm";
import {
  abort,
  callCC,
  control,
  control0,
  monad,
  newPrompt,
  reflect,
  reify,
  reset,
  shift,
  shift0,
} from "eff-vm/control";
import { nativeGen } from "../support/native.js";
import { both, journal, seq } from "../support/programs.js";

const p = newPrompt();
const cons = (head, m) => m.map((tail) => [head, ...tail]);

describe("the capturing operators", () => {
  const cases = {
    shift: [shift, ["a"], [1, 2]],
    control: [control, ["a"], [2, 1]],
    shift0: [shift0, [], [1, 2]],
    control0: [control0, [], [2, 1]],
  };
  for (const [name, [op, kept, order]] of Object.entries(cases)) {
    it(`${name} ${kept.length ? "keeps" : "removes"} the reset around its body`, () => {
      expect(
        run(
          reset(
            p,
            cons(
              "a",
              reset(
                p,
                op(p, () => op(p, () => pure([]))),
              ),
            ),
          ),
        ),
      ).to.eql(kept);
    });
    it(`${name} visits a list in the order ${order}`, () => {
      const visit = (x) => op(p, (k) => reset(p, cons(x, k())));
      expect(run(reset(p, seq(visit(1), visit(2), pure([]))))).to.eql(order);
    });
    it(`${name} resumes twice`, () => {
      expect(
        run(
          reset(
            p,
            op(p, (k) => k(3).flatMap(k)).map((x) => x * 2),
          ),
        ),
      ).to.equal(12);
    });
  }
  it("captures through another prompt", () => {
    const q = newPrompt();
    const inner = reset(
      q,
      shift(p, (k) => k(1).flatMap(k)).flatMap((x) => abort(q, x + 10)),
    );
    expect(
      run(
        reset(
          p,
          inner.map((x) => x * 2),
        ),
      ),
    ).to.equal(64);
  });
  it("aborts through finalizers", () => {
    const { events, note } = journal();
    expect(run(reset(p, ensure(seq(abort(p, 1), note("on")), note("end"))))).to.equal(1);
    expect(events).to.eql(["end"]);
  });
  it("refuses what is no prompt", () => expect(() => reset({}, pure(1))).to.throw(ArgumentError));
});

describe("callCC", () => {
  it("jumps past an inner reset of the same prompt, from inside its body", () => {
    const q = newPrompt();
    const body = (jump) =>
      reset(
        q,
        jump(5).map((n) => n + 100),
      ).map((n) => n + 10);
    expect(
      run(
        reset(
          q,
          callCC(q, body).map((n) => n + 1),
        ),
      ),
    ).to.equal(6);
  });
  it("exits early from a native generator, leaving only its body", () => {
    const { events, note } = journal();
    const body = nativeGen(function* () {
      const x = yield* callCC(p, (exit) => ensure(seq(exit(1), note("on")), note("inner")));
      yield* note("after");
      return x + 1;
    });
    expect(run(reset(p, ensure(body, note("outer"))))).to.equal(2);
    expect(events).to.eql(["inner", "after", "outer"]);
  });
  it("exits through a finalizer that is resumed twice", () => {
    const twice = shift(p, (k) => k().flatMap((first) => k().map((second) => first + second)));
    const exited = callCC(p, (exit) => ensure(exit(1), twice).map(() => 0)).map((x) => x * 10);
    expect(run(reset(p, exited))).to.equal(20);
  });
  it("is entered again and again", () => {
    const loop = callCC(p, (jump) => pure({ jump, n: 0 })).flatMap(({ jump, n }) =>
      n < 1e4 ? jump({ jump, n: n + 1 }) : pure(n),
    );
    expect(run(reset(p, loop))).to.equal(1e4);
  });
  it("exits from a depth of 1,000,000", () => {
    const down = (n, exit) => (n === 0 ? exit("out") : lazy(() => down(n - 1, exit)).map(() => "back"));
    expect(
      run(
        reset(
          p,
          callCC(p, (exit) => down(1e6, exit)),
        ),
      ),
    ).to.equal("out");
  });
});

describe("reflection", () => {
  it("runs arrays", () => {
    const Arrays = monad("Arrays", {
      unit: (x) => [x],
      bind: (xs, next) => forEach(xs, (x) => next(x)).map((all) => all.flat()),
    });
    const pairs = both(reflect(Arrays, [1, 2]), reflect(Arrays, ["a", "b"])).map((pair) => pair.join(""));
    expect(run(reify(Arrays, pairs))).to.eql(["1a", "1b", "2a", "2b"]);
    expect(run(reify(Arrays, reflect(Arrays, [])))).to.eql([]);
  });
  it("makes a parser that can be used many times", () => {
    const Parser = monad("Parser", {
      unit: (value) => (rest) => pure({ value, rest }),
      bind: (parse, next) =>
        pure((text) =>
          parse(text).flatMap((r) => (r ? next(r.value).flatMap((more) => more(r.rest)) : pure(null))),
        ),
    });
    const digit = reflect(Parser, (text) =>
      pure(/^\d/.test(text) ? { value: +text[0], rest: text.slice(1) } : null),
    );
    const parse = run(reify(Parser, both(digit, digit)));
    expect(["123", "4x", "56"].map((text) => run(parse(text)))).to.eql([
      { value: [1, 2], rest: "3" },
      null,
      { value: [5, 6], rest: "" },
    ]);
  });
});
