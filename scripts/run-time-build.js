// Rollup's settings for the run-time entries. They need the compiler in dist/, for the library's own generators.
import { resolve } from "node:path";
import esbuild from "rollup-plugin-esbuild";
import { constantBindings } from "./constant-bindings.js";
import { compileOwn, HELPERS } from "./own-generators.js";

export const typescript = () => esbuild({ target: "es2022" });

const ENTRIES = {
  index: "src/index.ts",
  control: "src/control/index.ts",
  concurrent: "src/concurrent/index.ts",
  process: "src/process/index.ts",
  trace: "src/trace/index.ts",
  runtime: "src/runtime/v1.ts",
};

const ownGenerators = (runtime) => ({
  name: "own-generators",
  resolveId: (id) => HELPERS[id] ?? null,
  async transform(source, filename) {
    const compiled = await compileOwn(source, filename, runtime);
    return compiled.map && compiled;
  },
});

/** `runtime` is what the library's own generators are compiled for. With that of v1, there is no entry for v2. */
export const runTimeBuild = ({ dir, runtime = "eff-vm/runtime/v2", plugins = [] }) => ({
  input: runtime.endsWith("v1") ? ENTRIES : { ...ENTRIES, "runtime-v2": "src/runtime/v2.ts" },
  output: {
    dir,
    format: "es",
    sourcemap: true,
    chunkFileNames: "[name].js",
    // One module for all hot code: see constant-bindings.js.
    manualChunks: (id) =>
      /src[\\/](support|machine|native|runtime|core|effects|control|concurrent)[\\/](?!v\d)/.test(id) &&
      ![ENTRIES.control, ENTRIES.concurrent].some((entry) => id.endsWith(resolve(entry)))
        ? "machine"
        : undefined,
  },
  plugins: [...plugins, ownGenerators(runtime), typescript(), constantBindings("machine")],
});
