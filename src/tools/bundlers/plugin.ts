/**
 * The compiler as a plugin for Rollup, Vite, esbuild, webpack and Bun.
 * @module eff-vm/plugin
 */
import { createUnplugin, type UnpluginOptions } from "unplugin";
import { bunPlugin } from "./bun-plugin.js";
import { transformModule } from "./bundler-transform.js";
import { isModuleWithoutRunes, kindOf } from "./module-ids.js";
import { addAfterFrameworks, viteConfig } from "./vite-config.js";
import { configureVitest, postpone } from "./vitest-coverage.js";
import type { CompileOptions } from "../../compiler/index.js";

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

/** What both plugins do to the modules that they take. */
function compiling(options: PluginOptions): Pick<UnpluginOptions, "transform"> {
  return {
    async transform(source, id) {
      if (postpone(this, source, id, (code, map) => transformModule(this, code, id, options, map)))
        return null;
      const { code, map } = await transformModule(this, source, id, options);
      return map && { code, map };
    },
  };
}

/** A framework has to see the code as it was written, to find its runes and macros. So this one takes its output. */
const forComponents = createUnplugin<PluginOptions, false>((options) => ({
  name: "eff-vm:components",
  transformInclude: (id) => kindOf(id) === "component",
  ...compiling(options),
}));

/** Whether the main plugin does. esbuild gives a file to one plugin only, so one with runes is left to Svelte's. */
function takesComponent(framework: string, id: string): boolean {
  return framework === "webpack" || (framework === "esbuild" && isModuleWithoutRunes(id));
}

const bundlers: Omit<Plugins, "bun"> = createUnplugin<PluginOptions | undefined, false>(
  (options = {}, { framework }) => ({
    name: "eff-vm",
    // The user's own source is best. But ts-loader checks the types of what it is given, and others drop its map.
    enforce: framework === "webpack" ? "post" : "pre",
    transformInclude(id) {
      const kind = kindOf(id);
      return kind === "component" ? takesComponent(framework, id) : kind === "script";
    },
    ...compiling(options),
    // The output is in the language of the source, so the build's own `loader` setting still holds.
    esbuild: { loader: "default" },
    rollup: {
      // Svelte looks through this list for Vite's scanner, and not through lists inside it.
      options: (input) => ({ ...input, plugins: [input.plugins, forComponents.rollup(options)].flat() }),
    },
    vite: {
      ...{ configureVitest },
      config({ root }) {
        const makers = { rollup: () => bundlers.rollup(options), esbuild: () => bundlers.esbuild(options) };
        // Before Vite 7, this hook has no `this`.
        return viteConfig(root, this?.meta?.rolldownVersion !== undefined, makers);
      },
      configResolved: ({ plugins }) => addAfterFrameworks(plugins, forComponents.vite(options)),
    },
  }),
);
const { rollup, vite, esbuild, webpack } = bundlers;

/** Compiles generators in a build: `plugins: [effVm.vite()]`. */
const effVm: Plugins = { rollup, vite, esbuild, webpack, bun: bunPlugin };
export default effVm;
