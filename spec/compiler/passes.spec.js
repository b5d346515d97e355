// Each pass changes the code, and none is needed for the code to be right.
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { assert } from "chai";
import { run } from "eff-vm";
import { buildSync } from "esbuild";
import { evaluate } from "./load.js";

/** The list of passes is in no entry of the package, so this builds the compiler from its source. */
function loadCompiler() {
  const folder = mkdtempSync(join(tmpdir(), "eff-vm-passes-"));
  const outfile = join(folder, "compiler.cjs");
  try {
    buildSync({
      stdin: {
        contents: 'export { compileWith } from "./compile.ts"; export { PASSES } from "./passes/index.ts";',
        resolveDir: fileURLToPath(new URL("../../src/compiler", import.meta.url)),
      },
      bundle: true,
      platform: "node",
      outfile,
    });
    return createRequire(import.meta.url)(outfile);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** It gives every pass something to do. */
const PROGRAM = `"use strict";
  const { effect, fn, gen, handle, handleWith, pure } = require("eff-vm");
  const Count = effect("Count", ["add"]), Jump = effect("Jump", ["once", "step", "both", "passed", "out", "on"]);
  const next = (n) => (n * 31 + 1) % 1009;

  const sum = fn(function* (n) { return n === 0 ? 0 : (yield* Count.add(n)) + (yield* sum(n - 1)); });
  function* helper(n) { return next(yield* sum(n)); }
  const each = fn(function* (k, a, b) { return next(yield* k(a)) + (yield* k(b)); });

  const counter = { by: 3, *add(n) { return yield* Count.add(n * this.by); }, *twice(n) { return (yield* this.add(n)) + (yield* this.add(1)); } };

  class Adder { add = fn(function* (n) { return next(yield* Count.add(n)); }); }

  const main = gen(function* () {
    let total = (yield* helper(2000)) + (yield* counter.twice(4)) + (yield* new Adder().add(2));
    for (let i = 0; i < 300; i++) total = next(total + (yield* Count.add(i)));
    for (let i = 0; i < 300; i++) total = next(total + (yield* Jump.once(i)) + (yield* Jump.step(i)));
    return total + (yield* Jump.both()) * (yield* Jump.passed(5)) + (yield* Jump.on(6));
  });
  const jumping = (body) => handle(Jump, body, {
    once: (h, x) => h.control((k) => k(x).map(next)),
    step: (h, x) => h.control(fn(function* (k) { return next(yield* k(x)); })),
    both: (h) => h.control(fn(function* (k) { return (yield* k(1)) - 2 * (yield* k(2)); })),
    passed: (h, x) => h.control((k) => each(k, x, 7)),
    on: (h, x) => gen(function* () { return next(yield* Count.add(x)); }),
    out: (h, x) => h.control((k) => pure({ x, k })),
  });
  const counting = (body) => handleWith(Count, 0, body, {
    add: (h, x) => h.get().flatMap((n) => h.set(next(n + x)).map(() => n)),
  });
  return counting(gen(function* () {
    const { x, k } = yield* jumping(Jump.out(3).map(next));
    return [yield* jumping(main), yield* k(x), yield* k(x + 1)];
  }));`;

describe("the compiler's passes", () => {
  let compileWith, PASSES, expected;
  const codeFor = (passes) =>
    compileWith(PROGRAM, { filename: "sample.js", isInspected: false }, passes).code;
  const without = (pass) => PASSES.filter((other) => other !== pass);

  before(() => {
    ({ compileWith, PASSES } = loadCompiler());
    expected = run(evaluate(PROGRAM), { replay: true });
  });

  it("give the program's answer all together, and with none", () => {
    assert.deepEqual(run(evaluate(codeFor(PASSES))), expected);
    assert.deepEqual(run(evaluate(codeFor([]))), expected);
  });

  it("each change the code", () => {
    const full = codeFor(PASSES);
    const idle = PASSES.filter((pass) => codeFor(without(pass)) === full);
    assert.deepEqual(
      idle.map(({ name }) => name),
      [],
    );
  });

  it("give the same answer with any one left out", () => {
    for (const pass of PASSES) assert.deepEqual(run(evaluate(codeFor(without(pass)))), expected, pass.name);
  });

  it("give the same answer with any one alone, beside direct clauses", () => {
    const [directClauses, ...others] = PASSES;
    for (const pass of others)
      assert.deepEqual(run(evaluate(codeFor([directClauses, pass]))), expected, pass.name);
  });
});
