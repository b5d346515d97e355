// Shows that the kernel is a whole machine: it runs the specs of the semantics, and the random programs, on a build with no
// shortcuts. They run uncompiled, and then compiled for eff-vm/runtime/v1, which calls none.
import { spawnSync } from "node:child_process";
import { cpSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { buildKernelAlone } from "./variants.js";

const SEMANTICS = [
  "spec/{machine,native,core,effects,control,model}/*.spec.js",
  "spec/{concurrent,process}/*.spec.js",
  "spec/concurrent/{runners,scheduler,shared,streams}/*.spec.js",
  "spec/runtime/runtime-v1.spec.js",
];
/** These compile their own programs, so one pass is enough. */
const SOURCE_TEXTS = ["random", "language", "resumptions"].map((name) => `spec/compiler/${name}.spec.js`);
/** One says what the compiler emits for v2, and the other is about a mistake that only a shortcut allows. */
const ABOUT_SHORTCUTS = "calls every helper of v2|is an error if it swallows a suspension";

const folder = await buildKernelAlone();
for (const path of ["spec", "src", "scripts/mocha-reporter.cjs", ".mocharc.json"])
  cpSync(path, join(folder, path), { recursive: true });
compileOnlyForV1(join(folder, "dist"));

mocha("The kernel alone, uncompiled", ...SEMANTICS, ...SOURCE_TEXTS);
mocha(
  "The kernel alone, as v1 code",
  ...["--node-option", "import=eff-vm/register", ...SEMANTICS, "spec/tools/compiled-pass.js"],
);

function compileOnlyForV1(dist) {
  renameSync(join(dist, "compiler.cjs"), join(dist, "whole-compiler.cjs"));
  writeFileSync(
    join(dist, "compiler.cjs"),
    `const whole = require("./whole-compiler.cjs");
     const compile = (source, options) => whole.compile(source, { ...options, runtime: "eff-vm/runtime/v1" });
     module.exports = { ...whole, compile };`,
  );
  // Specs import it, and code that needed anything from it would fail. By this one name the loader knows that marks work.
  writeFileSync(join(dist, "runtime-v2.js"), 'export { markMethods } from "eff-vm/runtime/v1";');
}

function mocha(title, ...args) {
  console.log(title);
  const command = [
    resolve("node_modules/mocha/bin/mocha.js"),
    "--grep",
    ABOUT_SHORTCUTS,
    "--invert",
    ...args,
  ];
  const { status } = spawnSync(process.execPath, command, { cwd: folder, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
