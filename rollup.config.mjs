import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { bundleCompiler } from "./scripts/bundle-compiler.js";
import { bundlePlayground } from "./scripts/bundle-playground.js";
import { runTimeBuild, typescript } from "./scripts/run-time-build.js";

/** The tools share the one bundle of the compiler, and trace the one copy of the machine. */
const BUILT_APART = new Map([
  [resolve("src/compiler/index.js"), "./compiler-node.js"],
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
  output: { dir: "dist", format: "es", sourcemap: true, chunkFileNames: "tools-[hash].js" },
  plugins: [builtApart, typescript()],
};

rmSync("dist", { recursive: true, force: true });
await bundleCompiler();
await bundlePlayground();

export default [tools, runTimeBuild({ dir: "dist" })];
