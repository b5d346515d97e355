// Sites that know their callee. spec/model/compiled.spec.js checks their meaning at random.
import { assert } from "chai";
import { DepthLimitError, lazy, run, runNonDetAll, UnhandledOperationError } from "eff-vm";
import { compile } from "eff-vm/compiler";
import { trace } from "eff-vm/trace";
import { evaluate } from "./load.js";

const HEAD =
  '"use strict"; const { effect, fn, gen, interpret, NonDet, pure } = require("eff-vm"); const E = effect("E", ["op"]);';

const codeOf = (text, options) => compile(`${HEAD}\n${text}`, { filename: "sample.js", ...options }).code;
const load = (text, options) => evaluate(codeOf(text, options));

/** The exports of a compiled ES module. */
async function importCompiled(source) {
  const { code } = compile(source, { filename: "sample.js" });
  const resolved = code.replace(/"(eff-vm[\w/]*)"/g, (_, specifier) => `"${import.meta.resolve(specifier)}"`);
  return { code, ...(await import(`data:text/javascript,${encodeURIComponent(resolved)}`)) };
}

describe("a generator in a var", () => {
  const DOUBLE = "var double = function* (x) { return 2 * (x ?? 4); };";
  const uses = {
    "is called": "gen(function* () { return yield* double(4); })",
    "is called on a yield*": "gen(function* () { return yield* double(yield* pure(4)); })",
    "is given to fn": "fn(double)(4)",
    "is given to gen": "gen(double)",
  };
  for (const [use, main] of Object.entries(uses)) {
    it(`runs when it ${use}`, () => {
      assert.equal(run(load(`${DOUBLE} return ${main};`)), 8);
    });

    it(`is named when it ${use} before it is assigned`, () => {
      assert.throws(() => run(load(`return ${main}; ${DOUBLE}`)), TypeError, "double is not a function");
    });
  }

  it("can be the body of a control", () => {
    const text = `var twice = function* (k) { return [yield* k(1), yield* k(2)]; };
      return require("eff-vm").handle(E, E.op(), { op: (h) => h.control(fn(twice)) });`;
    assert.deepEqual(run(load(text)), [1, 2]);
  });
});

describe("a call of a function of the same file", () => {
  const doubles = {
    "an fn": "const double = fn(function* (x) { return 2 * x; });",
    "a declared generator": "function* double(x) { return 2 * x; }",
    "a generator in a constant": "const double = function* (x) { return 2 * x; };",
    "a generator in a var": "var double = function* (x) { return 2 * x; };",
  };
  for (const [kind, double] of Object.entries(doubles)) {
    const caller = "const main = gen(function* () { return 1 + (yield* double(yield* m)); });";

    it(`builds no computation for ${kind}, in any branch`, () => {
      const text = `const m = NonDet.choose([1, 2]); ${caller} ${double} return main;`;
      assert.lengthOf(codeOf(text).match(/\$toEff\(/g), 1);
      assert.deepEqual(run(runNonDetAll(load(text))), [3, 5]);
    });

    it(`is traced as it is by way of a computation, for ${kind}`, () => {
      const text = `const m = pure(1);\n${double}\n${caller} return main;`;
      assert.deepEqual(trace(load(text)).events, trace(load(text, { runtime: "eff-vm/runtime/v1" })).events);
    });
  }

  it("fails before its arguments run, if the function is not yet made", () => {
    const text = `let ran = false;
      const main = gen(function* () { try { yield* late(ran = true); } catch (error) { return [error.name, ran]; } });
      const result = require("eff-vm").run(main);
      const late = fn(function* () {});
      return result;`;
    assert.deepEqual(load(text), ["ReferenceError", false]);
  });

  const others = {
    "is hidden by a parameter": `const f = fn(function* () { return 0; });
      return fn(function* (f) { return yield* f(); })(() => pure(7));`,
    "is assigned again": `let f = fn(function* () { return 0; }); f = () => pure(7);
      return gen(function* () { return yield* f(); });`,
    "has been named by a bundler": `const __name = (f) => f; const f = __name(fn(function* () { return 7; }), "f");
      return gen(function* () { return yield* f(); });`,
    "counts its arguments": `const f = fn(function* () { return 5 + arguments.length; });
      return gen(function* () { return yield* f(0, 0); });`,
    "has a variable that a closure changes": `const f = fn(function* (x) { (() => x++)(); yield* pure(); return x; });
      return gen(function* () { return yield* f(6); });`,
  };
  for (const [reason, text] of Object.entries(others))
    it(`is right when the callee ${reason}`, () => assert.equal(run(load(text)), 7));
});

describe("a small function that calls itself", () => {
  const SUM =
    "const sum = fn(function* (n, last) {\nreturn n === 0 ? last() : n + (yield* sum(n - 1, last));\n}); return sum;";

  it("goes past the JavaScript stack, up to the depth limit", () => {
    assert.include(codeOf(SUM), "$recur(");
    assert.equal(run(load(SUM)(100_000, () => 0)), 5_000_050_000);
    assert.throws(
      () =>
        run(
          load(SUM)(100_000, () => 0),
          { maxDepth: 5000 },
        ),
      DepthLimitError,
    );
  });

  it("nests less deeply than other calls, since each of its calls is two", () => {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = Infinity;
    try {
      const nesting = (n) =>
        run(load(SUM)(n, () => new Error().stack.match(/sum\$/g).length)) - (n * (n + 1)) / 2;
      assert.equal(nesting(1000), 1001);
      assert.isBelow(nesting(1200), 100);
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
  });

  it("keeps its place in a trail and in a trace", () => {
    const error = assert.throws(() => run(load(SUM)(3, () => null.field)), TypeError);
    assert.include(error.stack, "through sum (sample.js:3:32), 3 times");
    const eventsOf = (options) => trace(load(SUM, options)(2, () => 0)).events;
    assert.deepEqual(eventsOf(), eventsOf({ runtime: "eff-vm/runtime/v1" }));
  });
});

describe("an operation of an effect of the same file", () => {
  const MAIN = "const main = gen(function* () { return [yield* E.op(1, 2)]; });";

  it("reaches a clause that is not compiled", () => {
    const text = `${MAIN} return interpret(E, main, Object.assign({}, { op: (...args) => pure(args) }));`;
    assert.include(codeOf(text), "$runMethod(");
    assert.deepEqual(run(load(text)), [[1, 2]]);
  });

  it("may be replaced by a method, which gets its `this`", () => {
    assert.deepEqual(
      run(load(`${MAIN} E.op = function (a, b) { return pure([this === E, a, b]); }; return main;`)),
      [[true, 1, 2]],
    );
  });

  for (const replacement of ["undefined", "null", "3"]) {
    it(`is named when it is replaced by ${replacement}`, () => {
      assert.throws(
        () => run(load(`${MAIN} E.op = ${replacement}; return main;`)),
        TypeError,
        "E.op is not a function",
      );
    });
  }

  it("names the call of the run too, however deep it was sent", () => {
    const text = `const down = fn(function* (n) { return n === 0 ? yield* E.op() : [yield* down(n - 1)]; }); return down;`;
    for (const depth of [0, 1, 2, 20]) {
      const starter = () => run(load(text)(depth));
      for (const action of [starter, () => run(lazy(starter))])
        assert.lengthOf(assert.throws(action, UnhandledOperationError).stack.match(/at starter/g), 1);
    }
  });

  it("says first where it was sent, when it has no handler", () => {
    const error = assert.throws(() => run(load(`${MAIN} return main;`)), UnhandledOperationError);
    assert.equal(/^ {4}(at|through) .*/m.exec(error.stack)[0], "    through main (sample.js:2:41)");
  });
});

describe("a constant that is exported, or imported from the package", () => {
  it("is read through one copy, however the statements end", async () => {
    const { code, result } =
      await importCompiled(`import { effect, gen, interpret, NonDet, pure, run, runNonDetAll } from "eff-vm"
      export const E = effect("E", ["op"])
      const first = gen(function* () { return yield* E.op(yield* NonDet.choose([1, 2])) });const second = gen(function* () {
        for (const x of [yield* first]) return [yield* E.op(x)]
      })
      export const result = run(runNonDetAll(interpret(E, second, { op: (x) => pure(10 * x) })))`);
    assert.deepEqual(code.match(/(?<=const \w+\$\d+ = )\w+/g), ["E", "NonDet"]);
    assert.deepEqual(result, [[100], [200]]);
  });

  it("is not mistaken for a constant with a like name", async () => {
    const { result } = await importCompiled(`import { evalState, gen, run, state } from "eff-vm";
      export const S = state("S");
      const _S = state("T");
      const both = gen(function* () {
        const values = [yield* S.get()];
        while (values.length < 2) values.push(yield* _S.get());
        return values;
      });
      export const result = run(evalState(S, "outer", evalState(_S, "inner", both)));`);
    assert.deepEqual(result, ["outer", "inner"]);
  });

  it("is not read before it is set", async () => {
    const { result } = await importCompiled(`import { gen, pure, run } from "eff-vm";
      const early = gen(function* () { return yield* tools.make(1); });
      export const tools = { make: pure };
      export const result = run(early);`);
    assert.equal(result, 1);
  });
});

describe("a variable that is used only after a tail call in the text", () => {
  const bodyOf = (statements) => `return gen(function* () { let x = 7; ${statements} });`;

  it("is not saved", () => {
    const code = codeOf(bodyOf("if (!x) return yield* E.op(); const y = x; return [yield* E.op(), y];"));
    assert.match(code, /v0: y,/);
    assert.notMatch(code, /v\d: x/);
  });

  it("is saved if a `finally` reads it", () => {
    const text = bodyOf("try { return yield* NonDet.choose([1, 2]); } finally { return x; }");
    assert.deepEqual(run(runNonDetAll(load(text))), [7, 7]);
  });
});
