/* Vite keeps workers, pre-bundled packages and server-side packages away from the plugins of the main build. */
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { dependenciesOf, manifestOfPackage } from "../project/users-script.js";

/** Each makes another instance of the plugin. */
interface Makers {
  rollup(): object;
  esbuild(): object;
}

/** What to merge into the user's config so that the compiler reaches all three. */
export function viteConfig(root: string | undefined, usesRolldown: boolean, makers: Makers): object {
  return {
    worker: { plugins: () => [{ ...makers.rollup(), enforce: "pre" }] },
    optimizeDeps: usesRolldown
      ? { rolldownOptions: { plugins: [makers.rollup()] } }
      : { esbuildOptions: { plugins: [makers.esbuild()] } },
    ssr: { noExternal: dependentModules(resolve(root ?? "")) },
  };
}

/**
 * No `enforce` or `order` names this place. Svelte compiles its modules in a "post" plugin, which the user may list after
 * ours, and a hook of the order "post" would get code whose imports Vite has already turned into addresses.
 */
export function addAfterFrameworks(plugins: readonly { name: string }[], plugin: { name: string }): void {
  // The first of these is Vite's own, and follows all of the user's ordinary plugins.
  const last = plugins.findLastIndex(({ name }) => /^(vite:css-post$|vite-plugin-svelte)/.test(name));
  // Vite reads the list only after `configResolved`.
  (plugins as object[]).splice(last + 1, 0, plugin);
}

/** The installed packages that depend on eff-vm. Those in CommonJS stay external, since Vite's server cannot run them. */
function dependentModules(root: string): string[] {
  const project = manifestOfPackage(root);
  const names = new Set<string>();
  const seen = new Set<string>();
  const visit = (name: string, from: string): void => {
    const folder = folderOf(name, from);
    if (folder === undefined || seen.has(folder)) return;
    seen.add(folder);
    const manifest = manifestOfPackage(folder);
    const dependencies = dependenciesOf(manifest);
    if (!dependencies.includes("eff-vm") || manifest.type !== "module") return;
    names.add(name);
    for (const each of dependencies) visit(each, folder);
  };
  for (const name of [...dependenciesOf(project), ...Object.keys(project.devDependencies ?? {})])
    visit(name, root);
  return [...names];
}

/** A package need not export its package.json, so `resolve` would not do. */
function folderOf(name: string, from: string): string | undefined {
  const places = createRequire(join(from, "package.json")).resolve.paths(name) ?? [];
  const folder = places.map((place) => join(place, name)).find(existsSync);
  return folder && realpathSync(folder);
}
