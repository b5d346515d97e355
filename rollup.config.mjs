import { rmSync } from "node:fs";
import { resolve } from "node:path";
import esbuild from "rollup-plugin-esbuild";
import { bundleCompiler } from "./scripts/bundle-compiler.js";
import { bundlePlayground } from "./scripts/bundle-playground.js";

const output = { dir: "dist", format: "es", sourcemap: true };
const typescript = () => esbuild({ target: "es2022" });

/** The tools share the one bundle of the compiler, and trace the one copy of the machine. */
const BUILT_APART = new Map([
  [resolve("src/compiler/index.js"), "./compiler.js"],
  [resolve("src/trace/index.js"), "./trace.js"],
]);

const builtApart = {
  name: "built-apart",
  resolveId(id, importer) {
    const built = importer && BUILT_APART.get(resolve(importer, "..", id));
    return built ? { id: built, external: true } : null;
  },
};

const tools = {
  input: {
    cli: "src/cli/main.ts",
    preload: "src/cli/preload.ts",
    plugin: "src/compiler/plugin.ts",
    register: "src/compiler/register/index.ts",
    "import-hooks": "src/compiler/register/import-hooks.ts",
    "jest-setup": "src/tools/jest/setup.ts",
    bun: "src/tools/bun.ts",
    deno: "src/tools/deno.ts",
    jest: "src/tools/jest/index.ts",
    "jest-preset": "src/tools/jest/preset.ts",
  },
  external: (id) => !/^(\.|\/|[a-z]:|src\/)/i.test(id),
  makeAbsoluteExternalsRelative: false,
  output: { ...output, chunkFileNames: "tools-[hash].js" },
  plugins: [builtApart, typescript()],
};

/** Compiles the library's own generators, with the compiler that has just been built. */
const ownGenerators = {
  name: "own-generators",
  async transform(source, filename) {
    const { compile } = await import("./dist/compiler.js");
    const runtime = resolve("src/core/runtime.ts");
    const compiled = compile(source, { filename, runtime, modules: [/\/(core\/index|gen)\.js$/] });
    return compiled.map && compiled;
  },
};

const runTime = {
  input: {
    index: "src/index.ts",
    control: "src/control/index.ts",
    concurrent: "src/concurrent/index.ts",
    process: "src/process/index.ts",
    trace: "src/trace/index.ts",
    runtime: "src/core/runtime.ts",
  },
  output: {
    ...output,
    chunkFileNames: "[name].js",
    // One module for all hot code: V8 treats a module's own constants as constants, but not its imports.
    manualChunks: (id) => (/src[\\/](machine|core|effects)[\\/]/.test(id) ? "machine" : undefined),
  },
  plugins: [typescript(), ownGenerators],
};

rmSync("dist", { recursive: true, force: true });
bundleCompiler();
bundlePlayground();

export default [tools, runTime];
