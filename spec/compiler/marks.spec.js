// Generators that native code can see: they stay native for it, and the machine runs their compiled copies.
import { assert } from "chai";
import * as library from "eff-vm";
import { compile } from "eff-vm/compiler";
import * as programs from "../support/programs.js";
import { evaluate, resuming, withImports, withoutTypes } from "./load.js";

const { run, NonDet, runNonDetAll, OneShotError } = library;
const ordinary = Object.fromEntries(
  Object.entries(library).filter(([name]) => !["gen", "fn"].includes(name)),
);
const globals = { ...ordinary, pick: NonDet.choose([1, 2]), later: (value) => programs.Op.op(value) };

const BUILDS = {
  v2: {},
  "v2, with warnings": { warnings: true },
  v1: { runtime: "eff-vm/runtime/v1" },
  coverage: { coverage: true },
};

function load(script, options = {}, more = {}) {
  const { filename = "sample.js" } = options;
  const { code } = compile(script, { filename, ...options });
  return evaluate(withoutTypes(code, filename), { ...globals, ...more });
}

const branches = (body) => run(runNonDetAll(resuming(body)));

/** Each has declarations, an expression for a generator object, and the results of its branches. */
const PROGRAMS = {
  "a method": [`class A { n = 10; *m(x) { return this.n + x + (yield* pick); } }`, `new A().m(5)`, [16, 17]],
  "a static method": [
    `class A { static n = 10; static *m() { return this.n + (yield* pick); } }`,
    `A.m()`,
    [11, 12],
  ],
  "private methods": [
    `class A {
      #n = 10;
      *#own(x) { return this.#n * x + (yield* A.#shared()); }
      static *#shared() { return yield* pick; }
      *m() { return yield* this.#own(yield* pick); }
    }`,
    `new A().m()`,
    [11, 12, 21, 22],
  ],
  "an overridden method": [
    `class A { *m() { return 10 * (yield* this.n()); } *n() { return yield* pick; } }
    class B extends A { *n() { return -(yield* super.n()); } }`,
    `new B().m()`,
    [-10, -20],
  ],
  "a method that a plain one or an fn overrides": [
    `class A { *m() { return (yield* this.n(1)) + (yield* this.o(2)); } *n() {} *o() {} }
    class B extends A { k = 10; n(x) { return pure(x); } o = fn(function* (x) { return this.k * x * (yield* pick); }); }`,
    `new B().m()`,
    [21, 41],
  ],
  "super in each kind of method": [
    `class A { get v() { return this.k; } static s() { return 100; } }
    class B extends A {
      k = 10;
      *#p() { return super.v + (yield* pick); }
      static *t() { yield* later(); return super.s() + (super.none?.() ?? 0); }
      *m() { const read = () => super["v"]; return (yield* this.#p()) + read() + (yield* B.t()); }
    }`,
    `new B().m()`,
    [121, 122],
  ],
  "the methods of an object literal": [
    `const base = { *m() { return yield* pick; } };
    const o = { __proto__: base, k: 10, *m() { return (yield* super.m()) + (yield* this.p()); }, p: function* () { return this.k * (yield* pick); } };`,
    `o.m()`,
    [11, 21, 12, 22],
  ],
  "computed keys, each evaluated once": [
    `let count = 0; const s = Symbol();
    class A { *[s]() { return yield* pick; } *["k" + count++]() { return 10 * (yield* pick); } }
    const o = { *["k" + count++](a) { return (yield* a[s]()) + (yield* a.k0()); }, ["k" + count++]: function* () { yield* later(); return count; } };`,
    `(function* () { return [yield* o.k1(new A()), yield* o.k2()].join(); })()`,
    ["11,3", "21,3", "12,3", "22,3"],
  ],
  "a method that a later member replaces": [
    `const o = { *m() { return yield* pick; }, ...{ *m() { return -(yield* pick); } } };`,
    `(function* () { return yield* o.m(); })()`,
    [-1, -2],
  ],
  "a field": [
    `class A { k = 10; m = function* () { return this.k + (yield* pick); }; }`,
    `new A().m()`,
    [11, 12],
  ],
  "generators as arguments": [
    `function* twice(f) { return (yield* f(10)) + (yield* f(1)); }`,
    `twice(function* (x) { return x * (yield* pick); })`,
    [11, 12, 21, 22],
  ],
  "generator objects from a callback": [
    `function* times(x) { return x * (yield* pick); }
    function* sum(parts) { let total = 0; for (const part of parts) total += yield* part; return total; }`,
    `sum([10, 1].map((x) => times(x)))`,
    [11, 12, 21, 22],
  ],
  "a named function expression": [
    `const o = { f: function* down(n) { return n === 0 ? yield* pick : 10 + (yield* down(n - 1)); } };`,
    `o.f(2)`,
    [21, 22],
  ],
  "defaults and patterns, evaluated once": [
    `let count = 0;
    const o = { *m({ a }, b = ++count, ...rest) { yield* pick; return [a, b, count, rest, arguments.length].join(); } };`,
    `o.m({ a: 7 }, undefined, 8, 9)`,
    ["7,1,1,8,9,4", "7,1,1,8,9,4"],
  ],
  "many arguments": [
    `const o = { k: 1, *m() { return yield* this.n(1, 2, 3, 4); }, *n(a, b, c, d = 9) { return [this.k, a, b, c, d, yield* pick].join(""); } };`,
    `o.m()`,
    ["112341", "112342"],
  ],
  "variables that belong to the branch": [
    `const o = { *m() { let n = 0; const add = (x) => (n += x); add(yield* pick); add(10 * (yield* pick)); return n; } };`,
    `o.m()`,
    [11, 21, 12, 22],
  ],
  "a loop over receivers": [
    `class A { constructor(k) { this.k = k; } *m(x) { return this.k * x; } }
    function* sum(all) { let n = yield* pick; for (let i = 0; i < all.length; i++) n += yield* all[i].m(10); return n; }`,
    `sum([new A(1), new A(2), new A(3)])`,
    [61, 62],
  ],
  "a method that holds generators": [
    `class A { *n() { return 100; } }
    class B extends A { *m(x) { const inner = function* () { return x * (yield* pick); }; return (yield* inner()) + (yield* gen(inner)) + (yield* super.n()); } }`,
    `new B().m(10)`,
    [120, 130, 130, 140],
  ],
  "a declaration that is called above itself": [
    `const made = early(); function* early() { return yield* pick; }`,
    `made`,
    [1, 2],
  ],
};

describe("a generator that native code can see", () => {
  for (const [build, options] of Object.entries(BUILDS)) {
    describe(`compiled for ${build}`, () => {
      for (const [name, [declarations, call, expected]] of Object.entries(PROGRAMS)) {
        it(`is resumed many times: ${name}`, () => {
          for (const body of [`gen(() => ${call})`, `gen(function* () { return yield* ${call}; })`])
            assert.deepEqual(
              branches(load(withImports(`${declarations}\nreturn ${body};`), options)),
              expected,
            );
        });
      }

      it("takes no JavaScript stack", () => {
        const text = `class A { k = 1; *m(n) { return n === 0 ? yield* pick : this.k + (yield* this.m(n - 1)); } }
          class B extends A { *m(n) { return yield* super.m(n); } }
          return [new A(), new B()].map((each) => gen(() => each.m(20000)));`;
        for (const body of load(withImports(text), options)) assert.deepEqual(branches(body), [20001, 20002]);
      });

      it("is compiled in a file that does not name the package", () => {
        const exports = {};
        load(`exports.o = { *m(x) { return x + (yield* pick); } };`, options, { exports });
        assert.deepEqual(branches(library.fn(exports.o.m)(10)), [11, 12]);
      });
    });
  }

  it("is left as it is by a second compiling", () => {
    for (const [declarations, call, results] of Object.values(PROGRAMS)) {
      const { code } = compile(withImports(`${declarations}; return gen(() => ${call});`), {
        filename: "a.js",
      });
      assert.deepEqual(branches(load(code)), results, declarations);
    }
  });

  it("ends a runaway in a DepthLimitError, even if it has to stay native", () => {
    const body = load(
      withImports(`function* walk() { eval(""); return 1 + (yield* walk()); }
      return gen(function* () { return 1 + (yield* walk()); });`),
      { lenient: true },
    );
    assert.throws(() => run(body), library.DepthLimitError);
  });

  it("may be TypeScript", () => {
    const text = `abstract class A<T> {
        constructor(private k: number) {}
        m(x: number): Generator;
        *m<U>(this: A<T>, x?: number): Generator { return this.k + x! + (yield* this.#p()); }
        *#p(): Generator { return yield* pick; }
      }
      class B extends A<string> { override *m(x: number) { return yield* super.m(x); } }
      const o = { *m() { return yield* new B(10).m(100); } } satisfies object;
      return gen(() => o.m());`;
    assert.deepEqual(branches(load(withImports(text), { filename: "sample.ts" })), [111, 112]);
  });

  it("makes no generator object for a call of a method of this", () => {
    const text = `class A { *m() { return yield* this.n(); } *n() { return yield* pick; } } return A;`;
    const A = load(withImports(text));
    A.prototype.n.prototype.next = () => assert.fail("The generator object was stepped.");
    assert.deepEqual(branches(library.gen(() => new A().m())), [1, 2]);
  });

  it("is run by each branch, if its object was made before the choice", () => {
    const text = `const o = { *m() { return yield* pick; } };
      return gen(function* () { const made = o.m(); return 10 * (yield* pick) + (yield* made); });`;
    assert.deepEqual(branches(load(withImports(text))), [11, 12, 21, 22]);
  });

  it("runs its finally block on an abort", () => {
    for (const held of ["", "(function* () {});"]) {
      const text = `const log = [];
        const o = { *m() { ${held} try { yield* later(); log.push("not here"); } finally { log.push(yield* pure("left")); } } };
        return [gen(() => o.m()), log];`;
      const [body, log] = load(withImports(text));
      assert.equal(run(library.handle(programs.Op, body, { op: (h) => h.abort("aborted") })), "aborted");
      assert.deepEqual(log, ["left"]);
    }
  });

  it("goes on from where it is, if it has been started by hand", () => {
    const text = `const o = { *m(items) { yield* items; return yield* later(7); } };
      const made = o.m([1]); made.next();
      return gen(function* () { return yield* made; });`;
    assert.deepEqual(branches(load(withImports(text))), [7]);
  });

  it("is not mistaken for another call of itself, if it has been started by hand", () => {
    const text = `const o = { *m(n) { if (n === 0) return yield* pure(0); yield* [1].values(); return 1 + (yield* o.m(0)); } };
      const made = o.m(1); made.next();
      return gen(function* () { return yield* made; });`;
    assert.throws(() => branches(load(withImports(text))), /generator m was started with next/);
  });

  it("stays native if the compiler refuses it, and says why at a second resumption", () => {
    const declarations = `const o = { *m(m) { eval(""); return yield* m; } };`;
    for (const body of [`(m) => gen(() => o.m(m))`, `fn(function* (m) { return yield* o.m(m); })`]) {
      const call = load(withImports(`${declarations} return ${body};`));
      assert.deepEqual(branches(call(globals.later(3))), [3]);
      assert.throws(
        () => branches(call(globals.pick)),
        OneShotError,
        /generator m.*sample\.js:2:\d+: .*eval/,
      );
    }
  });

  it("gives code that grows in line with the nesting", () => {
    const nested = (depth) =>
      depth === 0
        ? "return yield* pick;"
        : `function* f() { ${nested(depth - 1)} } keep(f); return yield* f();`;
    const script = (depth) =>
      withImports(`const keep = () => {}; return gen(function* () { ${nested(depth)} });`);
    const size = (depth) => compile(script(depth), { filename: "a.js" }).code.replace(/\s/g, "").length;
    assert.isBelow(size(12), 2.2 * size(6));
    assert.deepEqual(branches(load(script(12))), [1, 2]);
  });
});

describe("a native caller of a marked generator", () => {
  /** What each way of stepping through `o.m` shows. */
  const observe = `
    const log = [];
    function* items() { try { log.push(yield 1); log.push(yield 2); } finally { log.push("closed"); } return 3; }
    function* constants() { yield* [8, 9]; }
    const o = { k: 4, *m(source) { HELD BODY } };
    for (const way of ["next", "throw", "return"]) for (let steps = 0; steps < 4; steps++) {
      const made = o.m(items);
      const step = (method, value) => { try { log.push(made[method](value)); } catch (error) { log.push(["threw", String(error)]); } };
      for (let count = 0; count < steps; count++) step("next", count);
      step(way, "given");
      for (let count = 0; count < 6; count++) step("next", count);
    }
    return [log, o.m.name, o.m.length, o.m.constructor.name, String(o.m(items)), Object.keys(o), Object.keys(o.m)];`;
  const BODIES = [
    `return yield* source();`,
    `yield* constants(); return this.k + (yield* source());`,
    `try { yield* source(); } catch (error) { log.push(error); yield* source(); } return 5;`,
    `try { return yield* source(); } finally { log.push(yield* source()); }`,
    `try { yield* source(); } finally { return 6; }`,
    `try { yield* source(); } finally { return; }`,
    `let n = 0; const add = (x) => (n += x); for (const each of source()) add(each + (yield* source())); return n;`,
  ];

  for (const body of BODIES) {
    it(`sees no difference: ${body}`, () => {
      for (const held of ["", "(function* () {});"]) {
        const script = withImports(observe.replace("HELD BODY", held + body));
        assert.notEqual(compile(script, { filename: "a.js" }).code, script);
        for (const options of Object.values(BUILDS))
          assert.deepEqual(load(script, options), evaluate(script));
      }
    });
  }

  it("sees the names that JavaScript gives", () => {
    const script = withImports(`const a = function* () { yield* x; }; let b; b = function* () { yield* x; };
      class A { c = function* () { yield* x; }; *#d() { yield* x; } d = this.#d; }
      const o = { e: function* () { yield* x; }, ["f"]: function* () { yield* x; } };
      return [a, b, new A().c, new A().d, o.e, o.f, function* () { yield* x; }].map(({ name }) => name);`);
    assert.deepEqual(load(script), ["a", "b", "c", "#d", "e", "f", ""]);
  });

  it("sees no name on a prototype", () => {
    const script = withImports(
      `return Object.getPrototypeOf({ __proto__: function* () { yield* x; } }).name;`,
    );
    assert.equal(load(script), "");
  });

  it("finds a file of ordinary iterators unchanged", () => {
    const source = `export class List { *[Symbol.iterator]() { yield* this.items; } *pairs() { yield 1; yield* this.rest(); } }`;
    assert.equal(compile(source).code, source);
  });
});
