import { assert } from "chai";
import { run } from "eff-vm";
import { compile, CompileError } from "eff-vm/compiler";
import { SourceMap } from "node:module";
import { thrownBy } from "../support/failures.js";
import { Amb, bothWays } from "../support/programs.js";
import { compileAll, evaluate, withImports } from "./load.js";
import { SHAPES } from "./shapes.js";

const BODY = "function* () { return yield* m; }";
const IMPORT = `import { gen, fn } from "eff-vm";`;
const m = Amb.flip();

describe("the generators that are compiled", () => {
  const ours = {
    "a named import": `${IMPORT} gen(${BODY}); fn(${BODY});`,
    "a renamed import": `import { gen as block } from "eff-vm"; block(${BODY});`,
    "a namespace": `import * as E from "eff-vm"; E.gen(${BODY}); E["fn"](${BODY});`,
    require: `const { gen: block } = require("eff-vm"), E = require("eff-vm"); block(${BODY}); E.fn(${BODY});`,
    createRequire: `const require = createRequire(import.meta.url); require("eff-vm").gen(${BODY});`,
    "a dynamic import": `const { gen } = await import("eff-vm"); gen(${BODY});`,
    "a type assertion": `${IMPORT} gen((${BODY}) as any);`,
  };
  for (const [name, source] of Object.entries(ours)) {
    it(`are found through ${name}`, () => assert.include(compileAll(source, "a.ts"), "eff-vm/runtime/v2"));
  }

  const others = {
    "a shadowed gen": `${IMPORT} (gen) => gen(${BODY});`,
    "another package's gen": `import "eff-vm"; import { gen } from "other"; gen(${BODY});`,
    "another export named gen": `import { pure as gen } from "eff-vm"; gen(${BODY});`,
    "a reassigned gen": `let { gen } = require("eff-vm"); gen = other; gen(${BODY});`,
    "a generator that only native code runs": `${IMPORT} function* g() {} function* h() { yield* g(); }`,
    "a reassigned generator": `${IMPORT} let g = ${BODY}; g = other; gen(g);`,
  };
  for (const [name, source] of Object.entries(others)) {
    it(`are only marked, and stay generators, with ${name}`, () => {
      assert.deepEqual(compile(source, { marks: false }), { code: source, map: null });
      const { code } = compile(source);
      assert.equal(code.match(/function\*/g).length, source.match(/function\*/g).length);
      assert.match(code, /mark\(/);
    });
  }

  it("do not include an async generator", () => {
    const source = `${IMPORT} gen(async ${BODY});`;
    assert.deepEqual(compile(source), { code: source, map: null });
  });

  it("do not include a plain generator inside a body", () => {
    const source = withImports(
      `return gen(function* () { let n = 0; function* two() { yield n++; yield n++; } yield* m; return [...two()].join(); });`,
    );
    assert.deepEqual(run(bothWays(evaluate(compile(source).code, { m }))), ["0,1", "0,1"]);
  });

  it("include those passed by name", () => {
    for (const text of [
      `return gen(g); function* g() { return yield* m; }`,
      `const g = ${BODY}; gen(g); return fn(g)();`,
      `return gen(function* () { return yield* gen(g); function* g() { return yield* m; } });`,
    ])
      assert.deepEqual(run(bothWays(evaluate(compileAll(withImports(text)), { m }))), [true, false]);
  });
});

describe("a CompileError", () => {
  // ▸ marks the place.
  const refused = [
    ["let x = ▸;", "Unexpected token"],
    ["▸with (o) {}", "`with`"],
    ["▸eval('x');", "direct `eval`"],
    ["var x; ▸delete x;", "`delete` of a variable"],
    ["var ▸arguments;", "`arguments` is declared"],
    ["{ ▸function f() {} }", "leaks out"],
    ["a = 1; ▸arguments[0];", "change each other"],
    ["({ x: ▸arguments[0] } = o);", "change each other"],
    ["var ▸a;", "default value captures", "(a, f = () => a)"],
    ["f(▸self);", "is no generator function", "self()"],
    ["let x; let ▸x;", "already been declared"],
    ["▸namespace N { export const n = 1; } yield* m;", "A namespace cannot"],
    ["class A { [yield* f(() => ▸A)]() {} }", "cannot use `A`"],
    ["class A { #x; [yield* f((o) => o.#▸x)]() {} }", "cannot use `#x`"],
  ];
  for (const [marked, reason, head = "(a)"] of refused) {
    it(`gives the file, line and column of ${marked}`, () => {
      const source = `const { fn } = require("eff-vm");\nfn(function* ${head} {\n${marked.replace("▸", "")}\n});`;
      const error = thrownBy(() => compile(source, { filename: "app.tsx" }));
      const column = marked.indexOf("▸") + 1;
      assert.instanceOf(error, CompileError);
      assert.include(error.reason, reason);
      assert.include(error, {
        file: "app.tsx",
        line: 3,
        column,
        message: `app.tsx:3:${column}: ${error.reason}`,
      });
    });
  }

  it("says when the code is nested too deeply", () => {
    const source = `${IMPORT} gen(function* () { ${"[".repeat(50_000)}${"]".repeat(50_000)} });`;
    assert.throws(() => compile(source), CompileError, "nested too deeply");
  });
});

describe("a source file", () => {
  const lines = [
    `const { gen } = require("eff-vm");`,
    "return gen(function* () {",
    "  let größe = `é\n😀`, 𠮷 = () => größe += 1;",
    "  if (yield* m) 𠮷();",
    "  for (const x of [1]) try { check(yield* m, größe); } finally {}",
    "  return größe;",
    "});",
  ].join("\n");
  const files = {
    "non-ASCII names": [lines, 6],
    "a byte-order mark": [`\uFEFF${lines}`, 6],
    CRLF: [lines.replaceAll("\n", "\r\n"), 6],
    "a shebang": [`#!/usr/bin/env node\n${lines}`, 7],
    "all of these": [`\uFEFF#!/usr/bin/env node\n${lines}`.replaceAll("\n", "\r\n"), 7],
  };
  for (const [name, [source, lineOfCheck]] of Object.entries(files)) {
    it(`compiles with ${name}, and maps a stack trace to its own line and column`, () => {
      const { code, map } = compile(source, { filename: "app.js" });
      assert.equal(/^#!\/usr\/bin\/env node\r?\n/.test(code), source.includes("#!"));
      let stack;
      const body = evaluate(code.replace(/^#!/, "//"), { m, check: () => (stack = new Error().stack) });
      assert.deepEqual(run(bothWays(body)), ["é\n😀1", "é\n😀1", "é\n😀", "é\n😀"]);
      // `new Function` puts two lines before the code, and the map counts from 0.
      const [, line, column] = /<anonymous>:(\d+):(\d+)/.exec(stack);
      assert.include(new SourceMap(map).findEntry(line - 3, column - 1), {
        originalSource: "app.js",
        originalLine: lineOfCheck - 1,
        originalColumn: "  for (const x of [1]) try { ".length,
      });
    });
  }
});

describe("the text outside the bodies", () => {
  const texts = {
    "a.ts": [
      "let n: unknown = 1;  (n as number)++ ;/* é */",
      "class User { @rule().min(3) name = ''; constructor(@inject() readonly a: A) {} accessor b = 1 }",
      "export @sealed class A {} @sealed export class B {}",
      "class C { @a!.b() m() {} }",
      "class C { @a<T>() [key]() {} }",
      "import data from './a.json' assert { type: 'json' }; import more from './b.json' with { type: 'json' };",
      "import { T } from './t'; const T = 1; import type { U } from './u'; function U() {}",
      "enum E { a } enum E { b = 1 } namespace E { export const c = 1 } class N {} namespace N { export let n }",
      "const f = <T,>(x: T) => <T>x; declare global { var g: 1 } export as namespace L;",
      "import defer * as lazy from './lazy'; await using held = open();",
    ],
    "a.cjs": ["with (o) delete x; var let_ = 010\n<!-- an old comment\nreturn new.target"],
    "a.jsx": ["const a = <a  b='c' >&nbsp;{ /* d */ }</a>"],
  };
  for (const [filename, all] of Object.entries(texts)) {
    for (const text of all) {
      it(`stays as it is: ${text}`, () => {
        const [before, after] = [
          `const { gen } = require("eff-vm")\r\n\tconst m = /* 1 */ `,
          ` // 2\r\n${text}\n\n`,
        ];
        const code = compileAll(`\uFEFF// 0\n${before}gen(${BODY})${after}`, filename);
        assert.match(code, /^\uFEFF\/\/ 0\n(import|const) /);
        assert.include(code, `${before}$delay(`);
        assert.isTrue(code.endsWith(`})${after}`));
      });
    }
  }

  it("is kept apart from a body that follows a word", () => {
    const source = `const E = require("eff-vm"); return(0,E.gen)(${BODY})`;
    assert.deepEqual(run(bothWays(evaluate(compileAll(source), { m }))), [true, false]);
  });
});

describe("a comment for a bundler", () => {
  const PLUGIN = 'import(/* webpackIgnore: true */ "./plugin.js")';
  const writtenTwice = {
    "a short loop": `for (;; ${PLUGIN}) yield* E.op(${PLUGIN});`,
    "a clause in a body": `yield* interpret(E, m, { op: () => pure(${PLUGIN}) });`,
    "a control's body": `yield* handle(E, m, { op: (h) => h.control(fn(function* (k) { yield* k(${PLUGIN}); })) });`,
  };
  for (const [what, statement] of Object.entries(writtenTwice)) {
    it(`is in both copies of ${what}`, () => {
      const code = compileAll(
        `const { fn, gen, handle, interpret, pure } = require("eff-vm"); gen(function* () { ${statement} });`,
      );
      const copies = 2 * statement.match(/import\(/g).length;
      assert.lengthOf(code.match(/import\(/g), copies);
      assert.lengthOf(code.match(/import\(\s*\/\* webpackIgnore: true \*\/\s*"/g), copies);
    });
  }
});

describe("the size of the output", () => {
  for (const [name, write] of SHAPES) {
    it(`is linear in ${name}`, () => {
      const [small, medium, large] = [30, 60, 90].map((n) => compileAll(write(n)));
      assert.isFunction(new Function(large));
      // Equal steps, but for numbers that get another digit.
      assert.isBelow((large.length - medium.length) / (medium.length - small.length), 1.1);
    });
  }
});
