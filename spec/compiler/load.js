// Runs source text, as it is or compiled. Text is out of the reach of any loader that compiles the specs.
import { assert } from "chai";
import * as library from "eff-vm";
import { compile } from "eff-vm/compiler";
import * as v1 from "eff-vm/runtime/v1";
import * as v2 from "eff-vm/runtime/v2";
import { transformSync } from "esbuild";
import * as programs from "../support/programs.js";

const modules = { "eff-vm": library, "eff-vm/runtime/v1": v1, "eff-vm/runtime/v2": v2 };

/** Runs a script that may `require` the package, with `globals` in scope, and gives what it returns. */
export function evaluate(script, globals = {}) {
  const scope = { ...globals, require: (specifier) => modules[specifier] };
  return new Function(...Object.keys(scope), script)(...Object.values(scope));
}

/** Compiles a script, and checks that no generator is left in it. */
export function compileAll(script, filename = "sample.js", options = {}) {
  const { code } = compile(script, { filename, ...options });
  assert.notMatch(code, /function\s*\*/);
  return code;
}

export const withImports = (text) => `"use strict"; const { gen, fn } = require("eff-vm");\n${text}`;

const ordinary = Object.fromEntries(
  Object.entries(library).filter(([name]) => !["gen", "fn"].includes(name)),
);
const globals = { ...ordinary, ...programs };

/** An answer that arrives by a capture, so that the body is saved and entered again. */
globals.later = (value) => programs.Op.op(value);
globals.element = (tag, _, child) => [tag, child];
globals.flip = programs.Amb.flip();

export const resuming = (body) =>
  library.handle(programs.Op, body, { op: (h, value) => h.control((k) => k(value)) });

export function withoutTypes(script, filename) {
  if (filename.endsWith(".js")) return script;
  return transformSync(script, {
    loader: "tsx",
    jsxFactory: "element",
    jsxFragment: "fragment",
    target: "node20",
  }).code;
}

/** What `text` returns once compiled. It can use the package and the small effects of the specs. */
export function compiled(text, more = {}, filename = "sample.js") {
  return evaluate(withoutTypes(compileAll(withImports(text), filename), filename), { ...globals, ...more });
}

export function native(text, more = {}, filename = "sample.js") {
  return evaluate(withoutTypes(withImports(text), filename), { ...globals, ...more });
}

export const inBody = (statements) => `return gen(function* () {\n${statements}\n});`;

/** Checks that a body gives `expected`, both natively and compiled. */
export function assertGives(statements, expected, filename) {
  for (const load of [native, compiled]) {
    assert.deepEqual(library.run(resuming(load(inBody(statements), {}, filename))), expected, load.name);
  }
}

/** The result of each branch of a compiled body. */
export const branchesOf = (statements, more) =>
  library.run(programs.bothWays(resuming(compiled(inBody(statements), more))));
