import { rmSync } from "node:fs";
import { resolve } from "node:path";
import esbuild from "rollup-plugin-esbuild";
import { bundleCompiler } from "./scripts/bundle-compiler.js";
import { bundlePlayground } from "./scripts/bundle-playground.js";
import { constantBindings } from "./scripts/constant-bindings.js";
import { compileOwn, HELPERS, RUNTIME } from "./scripts/own-generators.js";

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
    cli: "src/tools/cli/main.ts",
    preload: "src/tools/cli/preload.ts",
    plugin: "src/tools/bundlers/plugin.ts",
    register: "src/tools/loader/index.ts",
    "import-hooks": "src/tools/loader/import-hooks.ts",
    "jest-setup": "src/tools/jest/setup.ts",
    bun: "src/tools/bun.ts",
    eslint: "src/tools/eslint/index.ts",
    deno: "src/tools/deno.ts",
    jest: "src/tools/jest/index.ts",
    "jest-preset": "src/tools/jest/preset.ts",
  },
  external: (id) => !/^(\.|\/|[a-z]:|src\/)/i.test(id),
  makeAbsoluteExternalsRelative: false,
  output: { ...output, chunkFileNames: "tools-[hash].js" },
  plugins: [builtApart, typescript()],
};

const ownGenerators = {
  name: "own-generators",
  resolveId: (id) => (id === RUNTIME ? HELPERS : null),
  async transform(source, filename) {
    const compiled = await compileOwn(source, filename);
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
    runtime: "src/runtime/v1.ts",
    "runtime-v2": "src/runtime/v2.ts",
  },
  output: {
    ...output,
    chunkFileNames: "[name].js",
    // One module for all hot code: see scripts/constant-bindings.js.
    manualChunks: (id) =>
      /src[\\/](support|machine|native|runtime|core|effects|concurrent)[\\/](?!v\d)/.test(id) &&
      !id.endsWith(resolve("src/concurrent/index.ts"))
        ? "machine"
        : undefined,
  },
  plugins: [ownGenerators, typescript(), constantBindings("machine")],
};

rmSync("dist", { recursive: true, force: true });
await bundleCompiler();
await bundlePlayground();

export default [tools, runTime];
