import { assert } from "chai";
import { OneShotError, run } from "eff-vm";
import { compile, CompileError } from "eff-vm/compiler";
import { Amb, bothWays } from "../support/programs.js";
import { evaluate, withImports, withoutTypes } from "./load.js";

const m = Amb.flip();
const WALK = "function* walk(n = 0) { return [this?.id, n, yield* m].join(); }";

function load(text, options) {
  const { code } = compile(withImports(text), { filename: "a.ts", ...options });
  return evaluate(withoutTypes(code, "a.ts"), { m });
}

describe("a generator of the same file", () => {
  const ways = {
    "also called natively": [`${WALK} walk(); return fn(walk)(1);`, ",1"],
    "named in a type": [`${WALK} type W = ReturnType<typeof walk>; return gen(walk);`, ",0"],
    "a constant that is also called natively": [`const g = ${WALK}, made = gen(g); g(); return made;`, ",0"],
    "bound in the call": [`return gen(${WALK}.bind({ id: "a" }, 2));`, "a,2"],
    "bound by name": [`${WALK} return fn(walk.bind({ id: "a" }))(3);`, "a,3"],
    "bound in a constant": [
      `${WALK} const bound = walk.bind(null, 4); gen(bound); return fn(bound)();`,
      ",4",
    ],
    "under another name": [`${WALK} const other = walk; return gen(other);`, ",0"],
    "called by an arrow": [`${WALK} return fn((n) => walk(n + 1))(4);`, ",5"],
    "run by yield*": [`${WALK} return gen(function* () { return yield* walk(6); });`, ",6"],
    "run by yield* with call": [
      `${WALK} return gen(function* () { return yield* walk.call({ id: "b" }, 7); });`,
      "b,7",
    ],
    "run by yield* on a condition": [
      `${WALK} return gen(function* () { return yield* (m ? walk(8) : m); });`,
      ",8",
    ],
    "run by another helper that is shared": [
      `${WALK} function* outer(n) { return n ? yield* outer(n - 1) : yield* walk(9); } outer(); return fn(outer)(2);`,
      ",9",
    ],
    "a shared constant that calls itself": [
      `${WALK} const down = function* down(n) { return yield* (n ? down(n - 1) : walk(1)); }; down(); return fn(down)(2);`,
      ",1",
    ],
    "declared in a body, and shared": [
      `return gen(function* () { let n = 1; function* inner() { n++; return yield* walk(n); } inner(); return yield* inner(); }); ${WALK}`,
      ",2",
    ],
  };
  for (const [name, [text, start]] of Object.entries(ways)) {
    it(`is resumed many times: ${name}`, () => {
      assert.deepEqual(run(bothWays(load(text))), [`${start},true`, `${start},false`]);
    });
  }

  it("is still a native generator for its other callers", () => {
    const [helper, body] = load(`
      function* inner(items) { return yield* items; }
      function* helper(items) { return yield* inner(items); }
      return [helper, gen(function* () { return yield* helper(m); })];`);
    assert.deepEqual([...helper([1, 2])], [1, 2]);
    assert.deepEqual(run(bothWays(body)), [true, false]);
  });

  it("stays an exported generator, with a mark, if it is exported", () => {
    const { code } = compile(`import { fn } from "eff-vm";\nexport ${WALK}\nexport default fn(walk);`);
    assert.include(code, "export function* walk(n = 0) {");
    assert.include(code, "$vm.mark(walk, ");
    assert.include(code, "export default fn(walk);");
  });

  it("runs natively if it cannot be compiled and is not plainly given to gen", () => {
    const helper = `function* helper() { eval("1"); return yield* m; } helper();`;
    assert.throws(
      () => run(bothWays(load(`${helper} return gen(helper);`))),
      OneShotError,
      /a\.ts:2:22: A direct `eval`/,
    );
    const caller = load(`${helper} return gen(function* () { return yield* helper(); });`);
    assert.throws(() => run(bothWays(caller)), OneShotError);
  });

  it("is left alone under `lenient`, and the others are compiled", () => {
    const text = `gen(function* () { eval("1"); }); return gen(${WALK});`;
    assert.throws(() => load(text), CompileError);
    assert.lengthOf(run(bothWays(load(text, { lenient: true }))), 2);
    assert.isNull(compile(withImports("function* ("), { lenient: true }).map);
  });
});

describe("gen and fn from another module", () => {
  const MODULES = {
    all: `export * from "eff-vm";`,
    chain: `export * from "cycle"; export * from "unreadable"; export * from "all";`,
    cycle: `export * from "chain";`,
    renamed: `export { gen as block, fn as default } from "all";`,
    imported: `import { gen as g } from "eff-vm"; export { g }; export const h = g, E = { g };`,
    namespace: `export * as E from "eff-vm";`,
    commonjs: `module.exports = { ...require("eff-vm") }; exports.block = require("eff-vm").gen;`,
    built: `__exportStar(require("eff-vm"), exports); var e = require("eff-vm");
      Object.defineProperty(exports, "block", { enumerable: true, get: function () { return e.gen; } });`,
    tslib: `const tslib_1 = require("tslib"); tslib_1.__exportStar(require("eff-vm"), exports);
      exports.E = (0, tslib_1.__importStar)(require("eff-vm"));`,
    hiding: `export * from "eff-vm"; export function gen() {}`,
    broken: `export * from "eff-vm"; export {`,
  };
  const asked = [];
  const readModule = (specifier) => {
    asked.push(specifier);
    return specifier in MODULES ? { filename: `${specifier}.ts`, source: MODULES[specifier] } : undefined;
  };
  const isCompiled = (head, callee) =>
    !compile(`${head}; ${callee}(function* () {});`, { readModule }).code.includes("function*");

  for (const [head, callee] of [
    ['import { gen } from "all"', "gen"],
    ['import { fn } from "chain"', "fn"],
    ['import { block } from "renamed"', "block"],
    ['import f from "renamed"', "f"],
    ['import { g } from "imported"', "g"],
    ['import * as M from "imported"', "M.h"],
    ['import { E } from "imported"', "E.g"],
    ['import { E } from "namespace"', "E.fn"],
    ['const { gen } = require("commonjs")', "gen"],
    ['import { block } from "commonjs"', "block"],
    ['import { fn } from "built"', "fn"],
    ['import { block } from "built"', "block"],
    ['import { gen } from "tslib"', "gen"],
    ['import { E } from "tslib"', "E.fn"],
    ['const E = tslib_1.__importStar(require("all"))', "E.gen"],
  ])
    it(`are found: ${head}`, () => assert.isTrue(isCompiled(head, callee)));

  for (const head of ["hiding", "broken", "unreadable"].map((name) => `import { gen } from "${name}"`))
    it(`are not found: ${head}`, () => assert.isFalse(isCompiled(head, "gen")));

  it("are looked for only in imports that are given a generator", () => {
    asked.length = 0;
    isCompiled('import { gen } from "all"; import { other } from "chain"; other(1)', "gen");
    assert.deepEqual([...new Set(asked)], ["all"]);
  });
});
