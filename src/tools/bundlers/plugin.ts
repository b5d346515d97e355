/**
 * The compiler as a plugin for Rollup, Vite, esbuild, webpack and Bun.
 * @module eff-vm/plugin
 */
import { createUnplugin } from "unplugin";
import { bunPlugin } from "./bun-plugin.js";
import { transformModule, withoutQuery } from "./bundler-transform.js";
import { viteConfig } from "./vite-config.js";
import { configureVitest, postpone } from "./vitest-coverage.js";
import type { CompileOptions } from "../../compiler/index.js";
import { isCompilable } from "../project/users-script.js";

/** The options that the plugin passes on to the compiler. */
export type PluginOptions = Pick<CompileOptions, "modules" | "warnings" | "debug">;

/** The plugin for each bundler. The types name only what each requires, so that none of them need be installed. */
export interface Plugins {
  rollup(options?: PluginOptions): { name: string };
  vite(options?: PluginOptions): { name: string };
  esbuild(options?: PluginOptions): { name: string; setup(build: object): void | Promise<void> };
  webpack(options?: PluginOptions): { apply(compiler: object): void };
  bun(options?: PluginOptions): { name: string; setup(build: object): void };
}

const bundlers: Omit<Plugins, "bun"> = createUnplugin<PluginOptions | undefined, false>(
  (options = {}, { framework }) => ({
    name: "eff-vm",
    // The user's own source is best. But ts-loader checks the types of what it is given, and others drop its map.
    enforce: framework === "webpack" ? "post" : "pre",
    // A component's script is told by its query, as in `App.vue?lang.ts`.
    transformInclude: (id) => isCompilable(withoutQuery(id)) || isCompilable(id),
    async transform(source, id) {
      if (postpone(this, source, id, (code) => transformModule(this, code, id, options))) return null;
      const { code, map } = await transformModule(this, source, id, options);
      return map && { code, map };
    },
    // The output is in the language of the source, so the build's own `loader` setting still holds.
    esbuild: { loader: "default" },
    vite: {
      ...{ configureVitest },
      config({ root }) {
        const makers = { rollup: () => bundlers.rollup(options), esbuild: () => bundlers.esbuild(options) };
        // Before Vite 7, this hook has no `this`.
        return viteConfig(root, this?.meta?.rolldownVersion !== undefined, makers);
      },
    },
  }),
);
const { rollup, vite, esbuild, webpack } = bundlers;

/** Compiles generators in a build: `plugins: [effVm.vite()]`. */
const effVm: Plugins = { rollup, vite, esbuild, webpack, bun: bunPlugin };
export default effVm;
