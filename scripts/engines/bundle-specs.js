// bundle-specs.js [--compile] OUTFILE SPEC...: one script for SpiderMonkey's shell, of the specs that need no Node.
import effVm from "eff-vm/plugin";
import { build } from "esbuild";
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";

/** The compiler needs Node too, and the shell has no `structuredClone`. */
const NEEDS_NODE = /from "(node:|[^"]*\/compiler\b)|\bstructuredClone\(/;

const { values, positionals } = parseArgs({
  options: { compile: { type: "boolean" } },
  allowPositionals: true,
});
const [outfile, ...specs] = positionals;
const leftOut = specs.filter((spec) => NEEDS_NODE.test(readFileSync(spec, "utf8")));
console.log(`Left out, as they need Node: ${leftOut.join(", ")}`);

const contents = [
  'import "./scripts/engines/shell-host.js";',
  'import { runSpecs } from "./scripts/engines/shell-runner.js";',
  ...specs.filter((spec) => !leftOut.includes(spec)).map((spec) => `import "./${spec}";`),
  "runSpecs();",
].join("\n");

await build({
  stdin: { contents, resolveDir: process.cwd() },
  outfile,
  bundle: true,
  target: "firefox102",
  // The specs are modules, and look at the names of functions and classes.
  banner: { js: '"use strict";' },
  keepNames: true,
  define: { "process.env": "{}" },
  // The package's `sideEffects` does not list the specs, so they would be dropped.
  ignoreAnnotations: true,
  plugins: values.compile ? [effVm.esbuild()] : [],
});
