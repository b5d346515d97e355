import { rmSync } from "node:fs";
import { resolve } from "node:path";
import esbuild from "rollup-plugin-esbuild";

const output = { dir: "dist", format: "es", sourcemap: true };
const typescript = () => esbuild({ target: "es2022" });

const tools = {
  input: { compiler: "src/compiler/index.ts" },
  external: (id) => !/^(\.|\/|[a-z]:|src\/)/i.test(id),
  output: { ...output, chunkFileNames: "tools-[hash].js" },
  plugins: [typescript()],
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
  input: { index: "src/index.ts", runtime: "src/core/runtime.ts" },
  output: {
    ...output,
    chunkFileNames: "[name].js",
    // One module for all hot code: V8 treats a module's own constants as constants, but not its imports.
    manualChunks: (id) => (/src[\\/](machine|core|effects)[\\/]/.test(id) ? "machine" : undefined),
  },
  plugins: [typescript(), ownGenerators],
};

rmSync("dist", { recursive: true, force: true });

export default [tools, runTime];
