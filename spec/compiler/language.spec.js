import { assert } from "chai";
import { run } from "eff-vm";
import { assertGives, branchesOf, compileAll, compiled, evaluate, inBody, native, resuming } from "./load.js";

/** Each example is a body and its result, which the native generator has to give too. */
function examples(title, table, filename) {
  describe(title, () => {
    for (const [name, [statements, expected]] of Object.entries(table))
      it(name, () => assertGives(statements, expected, filename));
  });
}

const CLASS_OF = "const classOf = (f) => { try { f(); } catch (error) { return error.constructor.name; } };";
const attempt = (statement) => `try { ${statement} } catch (error) { seen.push(error.constructor.name); }`;

examples("compiled statements", {
  "for, with a yield* in each part": [
    `let s = ""; for (let i = yield* later(0); i < (yield* later(3)); i += yield* later(1)) s += yield* later(i); return s;`,
    "012",
  ],
  "while and do…while, with continue": [
    `let i = 0, s = ""; while (yield* later(i++ < 3)) { if (i === 2) continue; s += i; }
     do { s += "d"; continue; } while (yield* later(i++ < 5)); return s;`,
    "13dd",
  ],
  "for…in, which misses a key deleted on the way": [
    `const o = { a: 1, b: 2, c: 3 }; let s = ""; for (const k in o) { delete o.b; s += yield* later(k); } return s;`,
    "ac",
  ],
  labels: [
    `let s = ""; a: b: for (const x of [1, 2, 3]) for (;;) { c: { if (yield* later(x === 1)) continue a; if (x === 3) break b; break c; } s += x; continue b; } return s;`,
    "2",
  ],
  "switch, with a default in the middle and falling through": [
    `let s = ""; for (const x of [1, 2, 3]) switch (x) { case yield* later(1): s += "a"; default: s += yield* later("d"); break; case 2: s += "b"; } return s;`,
    "adbd",
  ],
  "a default that is reached after a later case has yielded": [
    `const x = "kept"; switch (0) { default: return x; case yield* later(1): } return "lost";`,
    "kept",
  ],
  "a default value that yields after the value beside it has": [
    `const x = "kept"; const [a = yield* later(x)] = yield* later([]); return a;`,
    "kept",
  ],
  "a closure in the head of a switch, which does not see its cases": [
    `const x = 1; switch ((() => x)()) { case 1: const x = yield* later(2); return x; }`,
    2,
  ],
  "jumps through several finally blocks": [
    `let s = ""; out: for (const x of [1, 2, 3]) try { for (;;) try { try { if (x === 1) break; if (x === 2) continue out; return s; }
       finally { s += yield* later("a"); } } finally { s += "b"; } s += "!"; } finally { s += yield* later("c"); }`,
    "ab!cabc",
  ],
  "a finally that replaces an exception": [`try { throw 1; } finally { return yield* later(2); }`, 2],
  "an iterator whose `return` cannot be read, which is tried once": [
    `let reads = 0; const it = { [Symbol.iterator]: () => it, next: () => ({}), get return() { reads++; throw "close"; } };
     try { for (const x of it) throw yield* later("body"); } catch (error) { return [error, reads]; }`,
    ["body", 1],
  ],
  "a yield* of a plain generator": [
    `const inner = new Function("m", "return (function" + "*() { return 1 + (yield* m); })()"); return yield* inner(later(2));`,
    3,
  ],
});

examples("compiled expressions", {
  "operands in order": [`let x = 1; return [x + (yield* later(x = 5)), x];`, [6, 5]],
  "short circuits": [
    `return [0 && (yield* later(1)), 0 || (yield* later(2)), 0 ?? (yield* later(3))];`,
    [0, 2, 0],
  ],
  "optional chains": [
    `const o = { n: 2, m(x) { return this.n * x; } }; return [o?.m(yield* later(3)), o.none?.(yield* later(1)).p, (o?.m)(yield* later(4))];`,
    [6, undefined, 8],
  ],
  "compound and logical assignment": [
    `let x = 1, y = null; x += yield* later(x = 10); y ??= yield* later(2); y ||= yield* later(3); return [x, y];`,
    [11, 2],
  ],
  "destructuring with defaults and rests": [
    `const { a = yield* later(1), [yield* later("b")]: [, c = yield* later(a + 1), ...d], ...e } = { b: [0, undefined, 3], f: 4 }; return [a, c, d, e];`,
    [1, 2, [3], { f: 4 }],
  ],
  "a hole in a pattern, whose item is not read": [
    `let reads = 0; const it = { [Symbol.iterator]: () => it, next: () => ({ get value() { reads++; } }) };
     const [, x = yield* later(1)] = it; return reads;`,
    1,
  ],
  "spread, taken before a later yield*": [
    `const xs = [1], o = { a: 1 }; return [[...xs, yield* later(xs.push(2))], { ...o, b: yield* later(o.a = 2) }];`,
    [[1, 2], { a: 1, b: 2 }],
  ],
  "templates, whose strings are the same each time": [
    "const seen = []; for (const i of [1, 2]) seen.push(((s) => s)`a${yield* later(i)}`); return [seen[0] === seen[1], `${1}${yield* later(2)}`];",
    [true, "12"],
  ],
  "delete of a value": [`return [delete (yield* later(1)), delete (0 || (yield* later(1)))];`, [true, true]],
  "classes with a yield* in the head and keys": [
    `class A extends (yield* later(Array)) { [yield* later("m")]() { return A.name; } } return [new A().m(), new A() instanceof Array];`,
    ["A", true],
  ],
});

examples("compiled variables", {
  hoisting: [
    `const before = [f(), v]; yield* later(); var v = 1; function f() { return v; } return [...before, f()];`,
    [undefined, undefined, 1],
  ],
  shadowing: [
    `const x = 1; let s; { const x = yield* later(2); { let x = yield* later(3); s = x; } s += x; } return [s, x];`,
    [5, 1],
  ],
  "the dead zone": [
    `const seen = []; const early = () => x; ${["x;", "typeof x;", "x = yield* later(1);", "early();", "new C();"].map(attempt).join(" ")}
     let x = yield* later(1); class C {} return [...seen, early()];`,
    [...Array(5).fill("ReferenceError"), 1],
  ],
  "the dead zone, again in each iteration": [
    `const seen = []; for (const i of [1, 2]) { ${attempt("seen.push(x);")} let x = yield* later(i); } return seen;`,
    ["ReferenceError", "ReferenceError"],
  ],
  "assignment to a constant": [
    `${CLASS_OF} const x = yield* later(1); return [classOf(() => x++), x];`,
    ["TypeError", 1],
  ],
  "a binding for each iteration": [
    `const fs = []; for (let i = 0; i < 2; i++) { const x = yield* later(i * 10); fs.push(() => i + x); }
     for (let i = 0; i < 4; i++) { fs.push(() => i); yield* later(); i++; } return fs.map((f) => f());`,
    [0, 11, 1, 3],
  ],
  "a yield* in the head of a loop whose variable is captured": [
    `for (let i = 1, j = yield* later(2), f = () => i; ; i++) return [i, j, f()];`,
    [1, 2, 1],
  ],
  "inferred function names": [
    `{ let a = () => a, b, c; b = function () {}; c ??= class {}; const { d = () => {} } = {}, [e = class { [yield* later(1)]() {} }] = [];
       function f() {} class G {} const o = { h: () => {}, [yield* later("i")]: class {}, j: yield* later() }; let k; (k) = () => {};
       (() => { a = a; b = b; })(); return [a, b, c, d, e, f, G, o.h, o.i, k, true ? () => {} : yield* later()].map((x) => x.name); }`,
    ["a", "b", "c", "d", "e", "f", "G", "h", "i", "", ""],
  ],
  "a private name that is also a variable": [
    `{ let x = yield* later(1); class A { #x = x++; get() { return #x in this && this.#x; } } return [new A().get(), x]; }`,
    [1, 2],
  ],
  "a shorthand property named __proto__": [
    `{ const __proto__ = yield* later([]); return Object.keys({ __proto__ }); }`,
    ["__proto__"],
  ],
  "defaults in a pattern, for variables in boxes": [
    `let { a = 1, b = a + 1 } = yield* later({}); (() => a++)(); ({ b = 5 } = {}); return [a, b];`,
    [2, 5],
  ],
  "a var that a catch parameter hides": [
    `try { throw 1; } catch (e) { var e = yield* later(2), seen = e; } return [e, seen];`,
    [undefined, 2],
  ],
  "names like the compiler's own": [
    `const $at = 1, $$value = 2, $t0 = yield* later(3); return $at + $$value + $t0;`,
    6,
  ],
  "a boxed function, which is called with no this": [
    `let f; (() => { f = function () { return this; }; })(); return [f(), f(yield* later()), f\`\`];`,
    [undefined, undefined, undefined],
  ],
});

examples(
  "TypeScript in a compiled body",
  {
    "annotations, assertions and local types": [
      `type N = number; interface P { x: N } let x!: N; const id = <A,>(a: A): A => a; const p: P = { x: (yield* later(1)) as N };
       (x as N) = id<N>(yield* later(2))!; (() => { x!++; })(); try { throw 1; } catch (e: unknown) { yield* later(e); }
       const y: typeof x = (yield* later(p))!.x satisfies N; return [x, y];`,
      [3, 1],
    ],
    overloads: [
      `function f(a: string): string; function f(a: any) { return a; } return f(yield* later("a"));`,
      "a",
    ],
    "abstract classes and parameter properties": [
      `{ let x = yield* later(1); abstract class A { abstract m(): number; abstract n: number; constructor(readonly x: number, readonly y = x) {} }
         class B extends A { m() { return this.y + x++; } } return new B(5).m(); }`,
      6,
    ],
    "an enum in a block that does not yield": [
      `{ let A = yield* later(5); (() => A++)(); { enum E { A = 1 } return E.A + A; } }`,
      7,
    ],
    "a this parameter": [
      `return yield* { n: 1, next: fn(function* (this: { n: number }, by: number) { return this.n + (yield* later(by)); }) }.next(2);`,
      3,
    ],
    "an assertion on what is updated": [`let n: unknown = yield* later(1); (n as number)++; return n;`, 2],
    "enums in a block that yields": [
      `const a = 7, n = yield* later(5); enum E { a = 1, b = a + n } const enum F { c = 3 } enum E { d = 9 } yield* later();
       return [a, E.b, E[1], F.c, E.d];`,
      [7, 6, "a", 3, 9],
    ],
    "an enum that hides a variable": [
      `let E = yield* later(1); (() => E++)(); { enum E { a = 4 } return E.a; }`,
      4,
    ],
    "a decorated class": [
      `const seen = [], note = (n) => () => void seen.push(n), replace = () => class { static n = "replaced" };
       @replace class A { @note(yield* later(1)) [yield* later("m")]() {} @note(2) n() {} } return [A.n, seen];`,
      ["replaced", [1, 2]],
    ],
    "yield* in JSX": [`let A = "a"; return <A>{[A = "b", yield* later(1)]}</A>;`, ["a", ["b", 1]]],
    using: [
      `const seen = [], open = (n) => ({ [Symbol.dispose]: () => void seen.push(n) });
       { using a = open(1), none = null, b = open(yield* later(2)); seen.push(yield* later("body")); }
       for (using c of [open(3), open(4)]) if (yield* later(true)) break;
       yield* stoppable(gen(function* () { using e = open(6); yield* Stop.stop(); })); return seen;`,
      ["body", 2, 1, 3, 6],
    ],
    "using, when the disposal throws too": [
      `try { using a = { [Symbol.dispose]() { throw "second"; } }; throw yield* later("first"); }
       catch ({ name, error, suppressed }) { return [name, error, suppressed]; }`,
      ["SuppressedError", "second", "first"],
    ],
    JSX: [
      `{ const A = yield* later("a"); let B; (() => { B = "b"; })(); const p = 1; return <A><B><p>{p}</p></B></A>; }`,
      ["a", ["b", ["p", 1]]],
    ],
  },
  "sample.tsx",
);

describe("a compiled using", () => {
  it("in the head of a for lasts for the whole loop", () => {
    const loop = `for (using a = { [Symbol.dispose]: () => seen.push("closed") }; seen.length < 2; ) seen.push(yield* later(1));`;
    assert.deepEqual(branchesOf(`const seen = []; ${loop} return seen;`), [[1, 1, "closed"]]);
  });

  it("disposes once for each branch that leaves it", () => {
    const seen = [];
    branchesOf(`using a = { [Symbol.dispose]: () => seen.push("closed") }; seen.push(yield* flip);`, {
      seen,
    });
    assert.deepEqual(seen, [true, "closed", false, "closed"]);
  });
});

describe("the engine's messages in a compiled body", () => {
  for (const [statements, message] of [
    ["const user = {}; user.save(yield* later(1));", "user.save is not a function"],
    ["const user = { a: {} }; user?.a.save(yield* later(1));", /user\?\.a\.save is not a function/],
    ["let save; save = 1; save(yield* later(1));", "save is not a function"],
    ["let save; (() => (save = 1))(); save();", "save is not a function"],
    ["{ const user = yield* later({}); user.save(); }", "user.save is not a function"],
    ["let Saved; Saved = 1; new Saved(yield* later(1));", "Saved is not a constructor"],
    ["const items = 1; for (const item of items) yield* later(item);", "items is not iterable"],
  ]) {
    it(`name what the user wrote: ${statements}`, () => {
      for (const load of [native, compiled])
        assert.throws(() => run(resuming(load(inBody(statements)))), TypeError, message);
    });
  }
});

describe("a compiled fn", () => {
  const bothGive = (text, expected) => {
    for (const load of [native, compiled]) assert.deepEqual(run(resuming(load(text))), expected, load.name);
  };

  it("has its this and arguments, in arrows too", () => {
    bothGive(
      `return fn(function* (a) { a = yield* later(0); return [this, (() => [this, ...arguments])(), a]; }).call(7, 1, 2);`,
      [7, [7, 1, 2], 0],
    );
  });

  it("takes any number of parameters, with defaults, patterns and a rest", () => {
    bothGive(
      `return fn(function* (a, b, c, d) { yield* later(); return [a, b, c, d]; })(1, 2, 3, 4, 5);`,
      [1, 2, 3, 4],
    );
    bothGive(
      `const x = 9; return fn(function* (a, { b = a + 1 } = {}, c = x, ...d) { var x = yield* later(0); return [a, b, c, d, x]; })(1, undefined, undefined, 4);`,
      [1, 2, 9, [4], 0],
    );
  });

  it("evaluates its defaults each time that it runs, and not when it is called", () => {
    bothGive(
      `let n = 0; const m = fn(function* (a = ++n) { return a; })(); return both(pure(n), both(m, m));`,
      [0, [1, 2]],
    );
  });

  it("can call itself by its own name, with a yield* in the arguments", () => {
    bothGive(`return fn(function* sum(n) { return n && n + (yield* sum(yield* later(n - 1))); })(3);`, 6);
  });
});

describe("a body outside strict mode", () => {
  it("runs the initialiser of a for…in", () => {
    const script = `const { gen } = require("eff-vm"); ${inBody("for (var k = 1 in {}); return k;")}`;
    assert.equal(run(evaluate(compileAll(script))), 1);
  });
});

describe("an abort in a compiled body", () => {
  it("passes catch, runs finally, and goes on even if that returns", () => {
    assertGives(
      `const seen = []; const result = yield* stoppable(gen(function* () {
         try { yield* Stop.stop("stopped"); } catch { seen.push("catch"); } finally { seen.push(yield* later("finally")); return "returned"; }
       })); return [result, seen];`,
      ["stopped", ["finally"]],
    );
  });

  it("goes on once for each branch of a finally", () => {
    const body = `try { yield* Stop.stop(1); } finally { yield* flip; }`;
    assert.deepEqual(branchesOf(`return yield* stoppable(gen(function* () { ${body} }));`), [1, 1]);
  });
});
