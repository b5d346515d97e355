// Direct calls and direct clauses. spec/model/compiled.spec.js checks their meaning at random.
import { assert } from "chai";
import { ClauseError, DepthLimitError, NotAnEffError, pure, run } from "eff-vm";
import { compile } from "eff-vm/compiler";
import { trace } from "eff-vm/trace";
import { evaluate, withoutTypes } from "./load.js";

const HEAD = `"use strict"; const { effect, fn, gen, handle, handleWith, interpret, pure, tryCatch } = require("eff-vm");
  const E = effect("E", ["op"]);`;

const codeOf = (text, runtime) => compile(`${HEAD}\n${text}`, { filename: "sample.js", runtime }).code;
const load = (text, runtime) => evaluate(codeOf(text, runtime));
const DIRECT_CLAUSE = /, \{ "\w+": (\(|\$top =>)/;
const ASKS = "gen(function* () { return yield* E.op(1); })";

describe("a clause", () => {
  const directs = {
    "an arrow": [`handle(E, ${ASKS}, { op: (h, x) => pure(x + 1) })`, 2],
    "a method": [`handle(E, ${ASKS}, { op(h, x) { if (x) return h.abort(3); return pure(0); } })`, 3],
    "a chain": [
      `handleWith(E, 4, ${ASKS}, { op: (h, x) => h.get().flatMap((n) => h.set(n + x).map(() => n)) })`,
      4,
    ],
    "an fn": [`handleWith(E, 4, ${ASKS}, { op: fn(function* (h, x) { return x + (yield* h.get()); }) })`, 5],
    "a name": [`(() => { const op = (x) => pure(6 * x); return interpret(E, ${ASKS}, { op }); })()`, 6],
    "a default and a pattern": [`interpret(E, ${ASKS}, { op: (x, { y } = { y: 6 }) => pure(x + y) })`, 7],
  };
  for (const [shape, [text, expected]] of Object.entries(directs)) {
    it(`is compiled when it is ${shape}`, () => {
      assert.match(codeOf(`return ${text};`), DIRECT_CLAUSE);
      assert.equal(run(load(`return ${text};`)), expected);
    });
  }

  const generals = {
    "its h escapes": [`const use = (h) => h.abort(1); return handle(E, ${ASKS}, { op: (h) => use(h) });`, 1],
    "it counts its arguments": [
      `return interpret(E, ${ASKS}, { op(x) { return pure(arguments.length + x); } });`,
      2,
    ],
    "it returns from a try": [
      `return tryCatch(handle(E, ${ASKS}, { op(h) { try { return h.locally(pure().map(() => { throw 3; })); } catch { return pure(0); } } }), pure);`,
      3,
    ],
    "its object is changed": [
      `const clauses = { op: () => pure(0) }; clauses.op = () => pure(4); return interpret(E, ${ASKS}, clauses);`,
      4,
    ],
    "a name in it would mean something else at the handler": [
      `const n = 5, op = () => pure(n); { const n = 0; return interpret(E, ${ASKS}, { op }); }`,
      5,
    ],
    "handle is another function": [
      `{ const handle = (e, body, { op }) => op(); return handle(E, ${ASKS}, { op: () => pure(6) }); }`,
      6,
    ],
  };
  for (const [reason, [text, expected]] of Object.entries(generals)) {
    it(`is left as it is when ${reason}`, () => {
      assert.notMatch(codeOf(text), DIRECT_CLAUSE);
      assert.equal(run(load(text)), expected);
    });
  }

  it("may install itself by name", () => {
    const text = `let n = 0; const op = () => (n++ < 3 ? handle(E, E.op(), { op }) : pure(n)); return handle(E, E.op(), { op });`;
    assert.equal(run(load(text)), 4);
  });

  it("may be a long chain", () => {
    const chain = "h.get().flatMap(() => ".repeat(40) + "gen(function* () { return 1; })" + ")".repeat(40);
    assert.equal(run(load(`return handle(E, E.op(), { op: (h) => ${chain} });`)), 1);
  });

  it("is not copied to where an enum, a namespace or strict mode would change it", () => {
    const head = `const { handle, pure } = require("eff-vm"); const op = () => pure(Level.Value);`;
    const use = "handle(E, m, { op });";
    assert.match(compile(`${head} function f() { ${use} }`).code, DIRECT_CLAUSE);
    for (const place of [
      `function f() { enum Level {} ${use} }`,
      `namespace N { ${use} }`,
      `class A { m() { ${use} } }`,
    ])
      assert.notMatch(compile(`${head} ${place}`).code, DIRECT_CLAUSE, place);
  });

  it("brings no require into a file that may be a module", () => {
    const source = `async function main() { const { handle, pure } = await import("eff-vm"); handle(E, m, { op: () => pure(1) }); }`;
    assert.isNull(compile(source, { filename: "main.js" }).map);
    assert.match(compile(source, { filename: "main.js", isModule: true }).code, /^import /);
  });

  it("is checked as before", () => {
    assert.throws(() => load(`return interpret(E, pure(0), { po: () => pure(1) });`), ClauseError, '"po"');
    assert.throws(() => run(load(`return interpret(E, ${ASKS}, { op: () => {} });`)), NotAnEffError, "E.op");
  });

  it("serves each effect and exit handler that its object is given with", () => {
    const text = `const F = effect("F", ["op"]); const clauses = { op: (h) => pure(1) };
      return handle(F, handle(E, handle(E, F.op(), (n) => pure(n + 10), clauses), clauses), clauses);`;
    assert.equal(run(load(text)), 11);
  });

  it("keeps its text and the lines after it", () => {
    const clauses = "{\n  // Why.\n  op:   (h) => { return h.abort( 1 ) },\n}";
    const source = `${HEAD}\nhandle(E, E.op(), ${clauses});\nlast();`;
    const { code } = compile(source, { filename: "sample.js" });
    assert.include(code, `$clauses(${clauses}, `);
    assert.equal(code.split("\n").length, source.split("\n").length);
  });

  it("does not grow exponentially with the handlers nested in it", () => {
    const nested = (depth) =>
      depth === 0 ? "pure(0)" : `interpret(E, E.op(), { op: () => ${nested(depth - 1)} })`;
    assert.isBelow(codeOf(nested(16)).length, 4 * codeOf(nested(8)).length);
  });

  it("forwards along 100,000 handlers, to a clause that captures them all", () => {
    const text = `let body = ${ASKS};
      for (let i = 0; i < 100000; i++) body = interpret(E, body, { op: (x) => E.op(x + 1) });
      return handle(E, body, { op: (h, x) => h.control((k) => k(x).flatMap((a) => k(1).map((b) => [a, b]))) });`;
    assert.deepEqual(run(load(text)), [100_001, 1]);
  });

  it("forwards each operation along its own chain, and along a new one after a resumption", () => {
    const text = `const F = effect("F", ["a", "b"]);
      const passing = (tag, body) => interpret(F, body, { a: (x) => F.a(x + tag), b: (x) => F.b(tag + x) });
      const ending = (tag, body) => interpret(F, body, { a: (x) => pure(x + tag), b: (x) => pure(tag + x) });
      const both = gen(function* () { return [yield* F.a("-"), yield* F.b("-"), yield* F.a("+")]; });
      const body = gen(function* () { const first = yield* both; yield* E.op(); return [first, yield* both]; });
      const moving = handle(E, passing(1, passing(2, body)), { op: (h) => h.control((k) => ending("!", k())) });
      return ending("?", passing(3, moving));`;
    assert.deepEqual(run(load(text)), [
      ["-213?", "?312-", "+213?"],
      ["-21!", "!12-", "+21!"],
    ]);
  });

  const NESTING = `handle(E, gen(function* () { for (let i = 0; i < 200000; i++) yield* E.op(); return 0; }),
    { op: (h) => h.control(fn(function* (k) { return 1 + (yield* k()); })) })`;

  it("nests resumptions past the JavaScript stack, up to the depth limit", () => {
    assert.equal(run(load(`return ${NESTING};`)), 200_000);
    assert.throws(() => run(load(`return ${NESTING};`), { maxDepth: 50_000 }), DepthLimitError);
  });

  it("is traced as it is under v1", () => {
    const text = `return handleWith(E, 0, gen(function* () { for (const x of [0, 1, 2]) yield* E.op(x); }), {
      op: (h, x) => (x === 0 ? h.get().flatMap((n) => h.set(n + 1)) : x === 1 ? h.locally(pure(x)) : h.control((k) => k())) });`;
    assert.deepEqual([...trace(load(text))], [...trace(load(text, "eff-vm/runtime/v1"))]);
  });
});

describe("the callback of a flatMap in a clause", () => {
  const serving = (clause) => run(load(`return handleWith(E, 5, ${ASKS}, { op: ${clause} });`));

  it("keeps its own names", () => {
    assert.equal(serving("(h, x) => h.get().flatMap((x) => pure(x))"), 5);
    assert.equal(serving("(h, x) => pure(x + 1).flatMap((x) => pure(x * 10).map((x) => x + 1))"), 21);
    assert.equal(
      serving("(h, x) => { const y = x; return h.get().map((n) => { const x = n + y; return x; }); }"),
      6,
    );
    assert.isUndefined(serving("(h, x) => h.get().map((n) => { var x; return x; })"));
    assert.equal(serving("(h, x) => h.get().map((n) => { return n(); function n() { return 7; } })"), 7);
  });

  it("may fall off its end, ignore its value or take it apart", () => {
    assert.isUndefined(serving("(h) => h.get().map((n) => { if (n > 5) return n; })"));
    assert.equal(serving("(h) => pure(() => 1).map((f) => f.name)"), "");
    assert.equal(serving("(h) => h.set(8).flatMap(() => h.get())"), 8);
    assert.equal(serving("(h) => pure([3]).map(([n], m = 4) => n + m)"), 7);
  });
});

describe("the body of a control", () => {
  const BOTH = "fn(function* (k) { return [yield* k(1), yield* k(2)]; })";
  const controlling = (body, before = "", inner = ASKS) =>
    `${before} return handle(E, ${inner}, { op: (h) => h.control(${body}) });`;

  it("is given a slice if it only resumes, written in place, named or called", () => {
    const passedOn = controlling(
      "(k) => each(k, 1, 2)",
      "const each = fn(function* (k, a, b) { return [yield* k(a), yield* k(b)]; });",
    );
    for (const text of [controlling(BOTH), controlling("both", `const both = ${BOTH};`), passedOn]) {
      assert.include(codeOf(text), "$controlStep(");
      assert.deepEqual(run(load(text)), [1, 2]);
    }
  });

  const needsAFunction = {
    "looks at it": ["return [typeof k, yield* k(1)];", ["function", 1]],
    "calls a method": ["return yield* k.continueWith(pure(3));", 3],
    "passes it on": ["return yield* pure(3).flatMap(k);", 3],
    "calls it outside a yield*": ["const m = k(3); return yield* m;", 3],
    "calls it in a closure": ["return yield* gen(function* () { return yield* k(3); });", 3],
    "calls it in a finally": ["let x; try { x = 1; } finally { x += yield* k(3); } return x;", 4],
    "reads it from arguments": ["return [typeof arguments[0], yield* k(1)];", ["function", 1]],
    "spreads its arguments": ["return yield* k(...[3]);", 3],
  };
  for (const [name, [statements, expected]] of Object.entries(needsAFunction)) {
    it(`is given a function if it ${name}`, () => {
      const text = controlling(`fn(function* (k) { ${statements} })`);
      assert.notInclude(codeOf(text), "$controlStep(");
      assert.deepEqual(run(load(text)), expected);
    });
  }

  it("is given a function if its caller has another use for k", () => {
    const each = "const each = fn(function* (k, other) { return [yield* k(1), typeof other]; });";
    assert.deepEqual(run(load(controlling("(k) => each(k, k)", each))), [1, "function"]);
    assert.deepEqual(run(load(controlling("(k) => each(pure, k)", each))), [1, "function"]);
  });

  it("is given a function if k is the name of a JSX element too", () => {
    const text = controlling(
      "(K) => each(K, <K />)",
      "const element = (tag) => typeof tag; const each = fn(function* (k, tag) { yield* k(); return tag; });",
    );
    const { code } = compile(`${HEAD}${text}`, { filename: "sample.tsx" });
    assert.equal(run(evaluate(withoutTypes(code, "sample.tsx"))), "function");
  });

  it("can still be called with any function, or with none", () => {
    const both = load(
      `const both = ${BOTH}; handle(E, pure(), { op: (h) => h.control(both) }); return both;`,
    );
    assert.deepEqual(run(both((x) => pure(-x))), [-1, -2]);
    assert.throws(() => run(both({})), TypeError, "k is not a function");
  });

  it("resumes its slice where a tracer watches", () => {
    const text = `const F = effect("F", ["op"]);
      const inner = handle(E, ${ASKS}, { op: (h) => h.control(fn(function* (k) { return yield* k(yield* F.op()); })) });
      return handle(F, inner, { op: (h) => h.control((k) => pure(k)) });`;
    const k = run(load(text));
    const resumed = [...trace(k(7))].filter(({ kind }) => kind === "resume");
    assert.deepEqual([run(k(7)), resumed.length], [7, 2]);
  });

  it("hands k out at once only if no code can see it unfinished", () => {
    const twice = "gen(function* () { return 10 * (yield* E.op()); })";
    const handing = controlling("(k) => pure({ next: [k] })", "", twice);
    assert.include(codeOf(handing), "$handOut(");
    const [k] = run(load(handing)).next;
    assert.deepEqual([run(k(1)), run(k(2)), `${k}`], [10, 20, "Continuation(after E.op)"]);

    const using = controlling(
      "(k) => pure({ next: run(k(3)) })",
      'const { run } = require("eff-vm");',
      twice,
    );
    assert.deepEqual(run(load(using)), { next: 30 });
  });
});

describe("a name that Babel's scopes would resolve wrongly", () => {
  const sloppy = (text) =>
    evaluate(compile(HEAD.replace('"use strict";', "") + text, { filename: "sample.js" }).code);
  const RESUMER = "const f = fn(function* (k) { return yield* k(1); });";
  const controlled = "handle(E, E.op(), { op: (h) => h.control(f) })";

  it("is not taken for a body that only resumes", () => {
    const texts = [
      `${RESUMER} with ({ f: (k) => k(2) }) return ${controlled};`,
      `${RESUMER} return (function () { { function f(k) { return k(2); } } return ${controlled}; })();`,
      `${RESUMER} return (function () { eval("var f = (k) => k(2)"); return ${controlled}; })();`,
    ];
    for (const text of texts) assert.equal(run(sloppy(text)), 2, text);

    const typeScript = (text) => compile(`${HEAD}${RESUMER} ${text}`, { filename: "sample.ts" }).code;
    assert.include(typeScript(`const m = ${controlled};`), "$controlStepOnce(");
    const merged = `namespace N { export const f = (k) => k(2); } namespace N { export const m = ${controlled}; }`;
    assert.notInclude(typeScript(merged), "controlStep");
  });

  it("is not taken for a clause", () => {
    const text = `const op = () => pure(1);
      return (function () { { function op() { return pure(2); } } return interpret(E, ${ASKS}, { op }); })();`;
    assert.equal(run(sloppy(text)), 2);
  });

  it("is not taken for a constant of the file", () => {
    const text = `const O = {};
      const main = () => {
        const change = () => { O = { f: () => pure("b") }; };
        { function O() {} O.f = () => pure("a"); }
        return gen(function* () { let all = ""; for (let i = 0; i < 2; i++) { all += yield* O.f(); change(); } return all; });
      };
      return main();`;
    assert.equal(run(sloppy(text)), "ab");
  });

  it("may be let", () => {
    assert.equal(run(sloppy("return fn(function* (let) { return yield* pure(let); })(3);")), 3);
  });
});

describe("an abort from a continuation that was resumed inside itself", () => {
  it("ends at the inner copy of the prompt, however little JavaScript stack is left", () => {
    const atDepth = load(`const deep = (n, m) => (n === 0 ? m : deep(n - 1, m).map((x) => x));
      return (depth) => handle(E, gen(function* () {
        const k = yield* E.op();
        return k ? 10 + (yield* deep(depth, k())) : yield* E.op("abort");
      }), { op: (h, abort) => (abort ? h.abort(1) : h.control((k) => k(k))) });`);
    for (let depth = 0; depth < 400; depth += 10) assert.equal(run(atDepth(depth)), 11, `at ${depth}`);
  });
});

describe("a site", () => {
  it("sees an operation that is replaced while its loop runs", () => {
    const text = `const loop = gen(function* () {
        let all = "";
        const { op } = E;
        for (const next of [op, () => pure("b"), op, op]) { all += yield* E.op(); E.op = next; }
        return all;
      });
      return interpret(E, loop, { op: () => pure("a") });`;
    assert.equal(run(load(text)), "aaba");
  });

  it("does not read a constant of the file before it is set", () => {
    const text = `const { run } = require("eff-vm");
      const early = fn(function* (n) { for (let i = 0; i < n; i++) yield* Late.op(); return n; });
      const result = run(early(0));
      const Late = effect("Late", ["op"]);
      return result;`;
    assert.equal(load(text), 0);
  });

  it("gives the closures among its arguments the values of their constants", () => {
    const text = `const call = (f, g) => pure([f(), g(), f.name]);
      const f = fn(function* (a) { const b = yield* E.op(); return yield* call(() => a + b, function () { return b; }); });
      return handle(E, f(1), { op: (h) => h.control((k) => k(10).flatMap((x) => k(20).map((y) => [x, y]))) });`;
    assert.deepEqual(run(load(text)), [
      [11, 10, ""],
      [21, 20, ""],
    ]);
  });

  it("calls a proxy of an operation, and a function that has copied one", () => {
    const text = `const callees = [E.op, new Proxy(E.op, { apply: () => pure("proxy") }), Object.assign(() => pure("copy"), E.op), E.op];
      return interpret(E, gen(function* () {
        let results = [];
        for (const f of callees) results = [...results, yield* f()];
        return [...results, yield* callees[1](), yield* callees[2]()];
      }), { op: () => pure("clause") });`;
    assert.deepEqual(run(load(text)), ["clause", "proxy", "copy", "clause", "proxy", "copy"]);
  });

  it("calls a proxy that answers for any key", () => {
    const text = `const client = (path) => new Proxy(() => {}, { get: (_, key) => client(path + "/" + key), apply: () => pure(path) });
      const nulls = new Proxy(pure, { get: () => null });
      return gen(function* () { for (;;) { yield* nulls(1); break; } return (yield* client("").users.get()) + (yield* nulls(1)); });`;
    assert.equal(run(load(text)), "/users/get1");
  });

  it("finds the new handler when its loop is resumed under one", () => {
    const text = `const loop = gen(function* () { let all = ""; for (let i = 0; i < 4; i++) all += yield* E.op(i); return all; });
      return handle(E, loop, { op: (h, i) => (i === 1 ? h.control0((k) => interpret(E, k("b"), { op: () => pure("c") })) : pure("a")) });`;
    assert.equal(run(load(text)), "abcc");
  });

  it("reads its callee once, before its arguments, and gives it its this", () => {
    const text = `const seen = [];
      const object = { get f() { seen.push("callee"); return function () { return pure([...seen, this === object]); }; } };
      return gen(function* () { return yield* object.f(seen.push("argument")); });`;
    assert.deepEqual(run(load(text)), ["callee", "argument", true]);
  });

  it("does not take a variable that hides the function's own name for a recursion", () => {
    assert.equal(run(load(`const f = fn(function* (f) { return yield* f(1); }); return f(pure);`)), 1);
  });
});
