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
    it(`are found through ${name}`, () => assert.include(compileAll(source, "a.ts"), "eff-vm/runtime/v1"));
  }

  const others = {
    "a shadowed gen": `${IMPORT} (gen) => gen(${BODY});`,
    "another package's gen": `import "eff-vm"; import { gen } from "other"; gen(${BODY});`,
    "another export named gen": `import { pure as gen } from "eff-vm"; gen(${BODY});`,
    "a reassigned gen": `let { gen } = require("eff-vm"); gen = other; gen(${BODY});`,
    "an async generator": `${IMPORT} gen(async ${BODY});`,
    "a named generator that is also used otherwise": `${IMPORT} function* g() {} gen(g); g();`,
    "an exported generator": `${IMPORT} export function* g() {} gen(g);`,
  };
  for (const [name, source] of Object.entries(others)) {
    it(`do not include ${name}`, () => assert.deepEqual(compile(source), { code: source, map: null }));
  }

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
    ["▸using x = f(); yield* m;", "`using`"],
    ["for (▸using x of xs) yield* m;", "`using`"],
    ["▸enum E {} yield* m;", "An enum or namespace"],
    ["{ enum ▸a {} }", "hides the generator's variable"],
    ["{ enum E { a, b = ▸a } }", "hides the generator's variable"],
    ["▸<p>{yield* m}</p>;", "JSXElement"],
    ["class A { ▸@d [yield* m]() {} }", "decorated class"],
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
      assert.equal(code.startsWith("#!/usr/bin/env node\n"), source.includes("#!"));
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
