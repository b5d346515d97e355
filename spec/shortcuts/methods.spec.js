// Calls of methods take the quick ways, and mean what they do natively.
import { expect } from "chai";
import * as library from "eff-vm";
import { compile } from "eff-vm/compiler";
import { evaluate, withImports } from "../compiler/load.js";
import { counting } from "./counting.js";

const { run, NonDet, runNonDetAll } = library;

/** The results of all branches of `yield* call`, and how often the machine called each function. */
function branches(declarations, call) {
  const text = withImports(`${declarations}; return gen(function* () { return yield* ${call}; });`);
  const m = evaluate(compile(text, { filename: "sample.js" }).code, { pick: NonDet.choose([1, 2]) });
  return counting(() => run(runNonDetAll(m)));
}

describe("a call of a generator method makes no generator object", () => {
  const method = (head, body) => `class A { n = 10; *m(${head}) { ${body} } }`;
  const giving = (head, value) => method(head, `return this.n + ${value} + (yield* pick);`);
  const sub = (head, call) => `${giving(head, "x")} class B extends A { *m() { return -(yield* ${call}); } }`;

  for (const [what, declarations, call, expected] of [
    ["through super", sub("x", "super.m(5)"), "new B().m()", [-16, -17]],
    ["through super, after a yield*", sub("x", "super.m(yield* pick)"), "new B().m()", [-12, -13, -13, -14]],
    [
      "through super, with four arguments",
      sub("a, b, c, x", "super.m(0, 0, 0, 5)"),
      "new B().m()",
      [-16, -17],
    ],
    [
      "with four arguments",
      giving("a, b, c, d", "a * d"),
      "new A().m(2, 0, 0, yield* pick)",
      [13, 14, 15, 16],
    ],
    ["with a spread and a rest", giving("...all", "all.length"), "new A().m(...[0, 0], 0)", [14, 15]],
    ["with a pattern", giving("{ x }, [y]", "x * y"), "new A().m({ x: 2 }, [3])", [17, 18]],
    ["with a default, which runs once", giving("x = ++this.n", "x"), "new A().m()", [23, 24]],
    [
      "with a boxed variable",
      method("", "let x = this.n; const add = (y) => (x += y); add(yield* pick); return x;"),
      "new A().m()",
      [11, 12],
    ],
  ])
    it(what, () => {
      const { result, calls } = branches(declarations, call);
      expect(result).to.eql(expected);
      expect(calls("claim")).to.equal(0);
    });

  it("unless a default needs the inside of the generator", () => {
    const { result, calls } = branches(giving("x = arguments.length", "x"), "new A().m(undefined, 0)");
    expect(result).to.eql([13, 14]);
    expect(calls("claim")).to.equal(1);
  });

  it("and still fails for a missing method or a pattern that does not fit", () => {
    expect(() => branches(sub("x", "super.no(1)"), "new B().m()")).to.throw("super.no is not a function");
    expect(() => branches(giving("{ x }", "x"), "new A().m()")).to.throw(TypeError, "destructure");
  });
});

describe("an fn that each object makes anew", () => {
  const body = "(x) { return self.n + x + (yield* pick); }";
  const SPELLINGS = {
    "a field": `class A { n = 10; m = fn(function* ${body.replace("self", "this")}); }`,
    "a property": `class A { n = 10; constructor() { const self = this; this.m = fn(function* ${body}); } }`,
    "part of a literal": `function A() { const self = { n: 10, m: fn(function* ${body}) }; return self; }`,
  };

  for (const [what, declarations] of Object.entries(SPELLINGS)) {
    it(`is called by a private route, as ${what}`, () => {
      const { result, calls } = branches(declarations, "new A().m(5)");
      expect(result).to.eql([16, 17]);
      expect([calls("withLateRoute"), calls("callableDirectly")]).to.eql([1, 0]);
    });

    it(`gets a route for other files once it has been called often, as ${what}`, () => {
      const { code } = compile(withImports(`${declarations}; return A;`), { filename: "sample.js" });
      const A = evaluate(code, { pick: library.pure(1) });
      const [plain, frozen] = [new A(), new A()];
      Object.freeze(frozen.m);
      const { result, calls } = counting(() =>
        Array.from({ length: 100 }, () => run(plain.m(5)) + run(frozen.m(5))),
      );
      expect(new Set(result)).to.eql(new Set([32]));
      expect(calls("callableDirectly")).to.equal(1);
      expect([plain.m.name, Object.keys(plain.m)]).to.eql(["", []]);
    });
  }
});
