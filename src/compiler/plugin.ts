import { createUnplugin } from "unplugin";
import { compile, type CompileOptions } from "./index.js";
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
  ({ modules } = {}) => ({
    name: "eff-vm",
    // Before other tools rewrite the generators or the imports, and so that errors name the user's own lines.
    enforce: "pre",
    transformInclude: isUsersScript,
    transform(source, filename) {
      const { code, map } = compile(source, { filename, modules });
      return map && { code, map };
    },
    // The output is in the language of the source, so the build's own `loader` setting still holds.
    esbuild: { loader: "default" },
  }),
);

/** Compiles generators in a build: `plugins: [effVm.vite()]`. */
const effVm: Plugins = { rollup, vite, esbuild, webpack };
export default effVm;
