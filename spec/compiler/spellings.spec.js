// Equivalent spellings compile alike. Each program is also compared with itself uncompiled, or compiled for v1.
import { assert } from "chai";
import { run, runNonDetAll } from "eff-vm";
import { compile } from "eff-vm/compiler";
import { evaluate, withoutTypes } from "./load.js";

const HEAD = `const { effect, fn, gen, handle, handleWith, NonDet, pure } = require("eff-vm");
  const E = effect("E", ["op"]), next = (n) => (n * 31 + 1) % 1009;`;

const codeOf = (text, runtime) => compile(`${HEAD}\n${text}`, { filename: "sample.ts", runtime }).code;
const load = (text, runtime) => evaluate(withoutTypes(codeOf(text, runtime), "sample.ts"));
const helpersIn = (text) => codeOf(text).match(/(?<=\$)(control\w*|handOut|finishClause)(?=\()/g) ?? [];

/** Enough sends for a body that resumes once to start running before its capture. */
const SENDS =
  "gen(function* () { let sum = 0; for (let i = 0; i < 400; i++) sum += yield* E.op(i); return sum; })";

const serving = (clause, before = "") => `${before}\nreturn handle(E, ${SENDS}, { ${clause} });`;
const controlling = (body, before) => serving(`op: (h, x) => h.control(${body})`, before);

/** Programs in which the body of a control takes `k` and returns `result`. */
const spellingsOf = (result, before = "") => ({
  "an arrow": controlling(`(k) => ${result}`, before),
  "an arrow with braces": controlling(`(k) => { return ${result}; }`, before),
  "a function": controlling(`function (k) { return ${result}; }`, before),
  "a function with a name": controlling(`function body(k) { return ${result}; }`, before),
  "an arrow in parentheses and assertions": controlling(
    `((k: K): M => (${result} as M)!) satisfies B`,
    before,
  ),
  "a function that declares its this": controlling(`function (this: void, k) { return ${result}; }`, before),
  "a constant": controlling("body", `${before} const body = (k) => ${result};`),
  "a declared function": controlling("body", `${before} function body(k) { return ${result}; }`),
  "an arrow in a method": serving(`op(h) { return h.control((k) => ${result}); }`, before),
  "an arrow in an fn": serving(
    `op: fn(function* (h) { return yield* h.control((k) => ${result}); })`,
    before,
  ),
});

function itCompilesTo(helper, spellings, outcomeOf = run) {
  for (const [spelling, text] of Object.entries(spellings)) {
    it(`is ${helper} as ${spelling}`, () => {
      assert.deepEqual(helpersIn(text), [helper]);
      assert.deepEqual(outcomeOf(load(text)), outcomeOf(load(text, "eff-vm/runtime/v1")));
    });
  }
}

describe("a body like (k) => k(x).map(f)", () => {
  itCompilesTo("controlOnce", {
    ...spellingsOf("k(1).map(next)"),
    "two statements": controlling("(k) => { const m = k(x); return m.map(next); }"),
    "a statement and a chain": controlling(
      "(k) => { const y = x + 1; return (k as K)(y).map(next).flatMap(pure); }",
    ),
    "one arm of a condition": controlling("(k) => (x < 390 ? k(x).map(next) : pure(0))"),
    "an fn that maps": controlling("fn(function* (k) { return yield* k(x).map(next); })"),
    "an fn with a constant": controlling("fn(function* (k) { const m = k(x); return next(yield* m); })"),
  });
  const ONCE = "fn(function* (k) { return next(yield* k(1)); })";
  itCompilesTo("controlStepOnce", {
    "an fn": controlling(ONCE),
    "an fn in assertions": controlling(
      "fn((function* (k: K) { return next(yield* (k!(1) as M)); }) as G) as B",
    ),
    "an fn in a constant": controlling("body", `const body = ${ONCE};`),
  });
});

describe("a body that may resume again", () => {
  const BEFORE = `const twice = (m) => m.flatMap(() => m), late = (x) => x === 390;`;
  const bodies = {
    "reads its constant twice": "(k) => { const m = k(x); return late(x) ? m.flatMap(() => m) : m; }",
    "gives its constant away": "(k) => { const m = k(x); return late(x) ? twice(m) : pure(0); }",
    "reads its constant in a closure": "(k) => { const m = k(x); return twice(pure().flatMap(() => m)); }",
    "has a variable in place of a constant": "(k) => { var m = k(x); return m; }",
    "reads k from arguments":
      "function (k) { return k(x).flatMap((n) => (late(x) ? arguments[0](n) : pure(n))); }",
    "reads k in a default": "(k, again = k) => k(x).flatMap((n) => (late(x) ? again(n) : pure(n)))",
    "reads k in the head of a switch": `(k) => k(x).flatMap((n) => {
      let again; switch (again = () => k(n)) { default: let k; } return late(x) ? again() : pure(n); })`,
    "returns from a closure":
      "(k) => { const again = () => { return k(x); }; return late(x) ? twice(again()) : again(); }",
    "runs its constant in a loop": `fn(function* (k) {
      const m = k(x); let n; for (let i = late(x) ? 0 : 1; i < 2; i++) n = next(yield* m); return n; })`,
    "returns k(x) without running it": "fn(function* (k) { return k(x); })",
  };
  for (const [reason, body] of Object.entries(bodies))
    it(`is captured first if it ${reason}`, () =>
      assert.deepEqual(helpersIn(controlling(body, BEFORE)), ["control"]));

  it("is captured first if its name may be given another function", () => {
    for (const before of ["let body = (k) => k(1);", "function body(k) { return k(1); } body = other;"])
      assert.deepEqual(helpersIn(controlling("body", before)), ["control"]);
  });

  it("is captured first if its generator stays native", () => {
    const text = controlling("fn(function* (k) { { function f() {} } return yield* k(1); })");
    const { code } = compile(HEAD + text, { filename: "sample.js", lenient: true });
    assert.include(code, "$control(");
    assert.equal(run(evaluate(code)), 400);
  });
});

describe("a body like (k) => pure(data)", () => {
  const resumeAll = (m) => {
    let result = run(m);
    while (result.k) result = run(result.k(result.answer[0]));
    return result;
  };
  const DATA = "{ k, answer: [2] }";
  itCompilesTo(
    "handOut",
    {
      ...spellingsOf(`pure(${DATA})`),
      "an fn that returns": controlling(`fn(function* (k) { return ${DATA}; })`),
      "an fn that runs pure": controlling(`fn(function* (k) { return yield* pure(${DATA}); })`),
    },
    resumeAll,
  );

  it("is not copied from where its names mean something else", () => {
    const text = `const make = (x) => { const body = (k) => pure({ k, answer: [x] }); ${controlling("body")} };
      return make(3);`;
    assert.equal(resumeAll(load(text)), 1200);
  });

  it("still fails if its constant has not been set", () => {
    const text = `${controlling("body")} const body = (k) => pure(k);`;
    assert.deepEqual(helpersIn(text), ["handOut"]);
    assert.throws(() => run(load(text)), ReferenceError);
  });
});

describe("a body like (k) => f(k, y)", () => {
  const F = "const y = 2, f = fn(function* (k, n) { return next(yield* k(n)); });";
  itCompilesTo("controlStepOnce", spellingsOf("f(k, y)", F));

  it("is not copied to where its names mean something else", () => {
    const BODY = `${F} const body = (k) => f(k, y);`;
    const expected = run(load(controlling("body", BODY)));
    for (const text of [
      serving("op: (h, y) => h.control(body)", BODY),
      `${BODY} const op = (h) => h.control(body); { const y = 7; ${serving("op")} }`,
    ])
      assert.equal(run(load(text)), expected, text);
  });

  it("stays a function if it counts its arguments", () => {
    const text = controlling("function (k) { return f(k, arguments.length); }", F);
    assert.deepEqual(helpersIn(text), ["control"]);
    assert.equal(run(load(text)), run(load(controlling("(k) => f(k, 1)", F))));
  });
});

describe("the callback in h.get().flatMap(…)", () => {
  const counting = (callback) =>
    `return handleWith(E, 5, ${SENDS}, { op: (h, x) => h.get().flatMap(${callback}) });`;
  const directClauseIn = (text) => /, \{ "op": (.*) \}, "/.exec(codeOf(text))[1];
  const ARROW = counting("(n) => h.set(n + x).map(() => n)");

  const callbacks = {
    "an arrow with braces": "(n) => { return h.set(n + x).map(() => { return n; }); }",
    "a function": "function (n) { return h.set(n + x).map(function () { return n; }); }",
    "a function in an assertion": "(function step(n: number) { return h.set(n + x).map(() => n)!; }) as F",
  };
  for (const [spelling, callback] of Object.entries(callbacks)) {
    it(`gives the same direct clause as ${spelling}`, () => {
      assert.equal(directClauseIn(counting(callback)), directClauseIn(ARROW));
      assert.equal(run(load(counting(callback))), run(evaluate(HEAD + ARROW)));
    });
  }

  const functions = {
    "its arguments": "function () { return pure(arguments[0]); }",
    "its this": "function () { return pure(this === 5 ? 1 : 2); }",
    "its own name": "function down(n) { return n > 3 ? down(n - 1) : pure(n); }",
    "one name for two parameters": "function (n, n) { return pure(n ?? 1); }",
  };
  for (const [what, callback] of Object.entries(functions)) {
    it(`stays a function if it uses ${what}`, () => {
      const { code } = compile(HEAD + counting(callback), { filename: "sample.js" });
      assert.notInclude(code, ".kept");
      assert.equal(run(evaluate(code)), run(evaluate(HEAD + counting(callback))));
    });
  }
});

describe("a function that only calls a generator", () => {
  const given = (wrapper) =>
    `function* walk(n) { return n + (yield* NonDet.choose([1, 2])); } return gen(${wrapper});`;
  const wrappers = {
    "an arrow with braces": "() => { return walk(10); }",
    "a function": "function () { return walk(10); }",
    "an arrow with assertions": "(() => { return walk(10) as G; })!",
  };
  for (const [spelling, wrapper] of Object.entries(wrappers)) {
    it(`is compiled as ${spelling}`, () => {
      const stepIn = (text) =>
        codeOf(text)
          .replace(/sample\.ts:[\d:]+/g, "")
          .match(/\$delay\([^]*\}\)/)[0];
      assert.equal(stepIn(given(wrapper)), stepIn(given("() => walk(10)")));
      assert.deepEqual(run(runNonDetAll(load(given(wrapper)))), [11, 12]);
    });
  }

  it("is left alone if it uses its own name", () => {
    const text = given("function self() { return walk(self.length); }");
    assert.include(codeOf(text), "function self()");
  });
});
