/**
 * The compiler as a plugin for Rollup, Vite, esbuild and webpack.
 * @module eff-vm/plugin
 */
import { existsSync, readFileSync } from "node:fs";
import { createUnplugin } from "unplugin";
import { compile, CompileError, type CompileOptions } from "./index.js";
import { isUsersScript } from "./users-script.js";

/** The options that the plugin passes on to the compiler. */
export type PluginOptions = Pick<CompileOptions, "modules">;

/** The plugin for each bundler. The types name only what each requires, so that none of them need be installed. */
export interface Plugins {
  rollup(options?: PluginOptions): { name: string };
  vite(options?: PluginOptions): { name: string };
  esbuild(options?: PluginOptions): { name: string; setup(build: object): void | Promise<void> };
  webpack(options?: PluginOptions): { apply(compiler: object): void };
}

const { rollup, vite, esbuild, webpack } = createUnplugin<PluginOptions | undefined, false>(
  ({ modules } = {}, { framework }) => ({
    name: "eff-vm",
    // The user's own source is best. But ts-loader checks the types of what it is given, and others drop its map.
    enforce: framework === "webpack" ? "post" : "pre",
    transformInclude: isUsersScript,
    transform(source, filename) {
      try {
        const { code, map } = compile(source, { filename, modules });
        return map && { code, map };
      } catch (error) {
        // If another tool has moved the lines, the same error comes from the file with its true place.
        if (error instanceof CompileError && existsSync(filename)) {
          compile(readFileSync(filename, "utf8"), { filename, modules });
        }
        throw error;
      }
    },
    // The output is in the language of the source, so the build's own `loader` setting still holds.
    esbuild: { loader: "default" },
  }),
);

/** Compiles generators in a build: `plugins: [effVm.vite()]`. */
const effVm: Plugins = { rollup, vite, esbuild, webpack };
export default effVm;
