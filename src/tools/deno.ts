/* `deno run --import npm:eff-vm/deno`: compiles the user's files as Deno loads them, in workers too. Elsewhere it does nothing. */
import Module, { createRequire, type LoadHookSync, type ResolveHookSync } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { formatBySyntax } from "./loader/formats.js";
import { compilableFileAt, needsStripping } from "./project/project.js";
import { announceCompiler } from "./project/announce-compiler.js";
import { compileOutputOf, mayHaveBodies, withItsMap } from "./project/compile-file.js";
import { adjustWorkers } from "./workers/adjust-workers.js";
import { asEntry, startingWith } from "./workers/deno-entry.js";

let byImportMap: (specifier: string) => string;

/** A program that imports `npm:eff-vm` has no name for the helpers that its compiled code imports. */
const resolve: ResolveHookSync = (specifier, context, nextResolve) => {
  try {
    return nextResolve(specifier, context);
  } catch (error) {
    if (!specifier.startsWith("eff-vm/runtime/")) throw error;
    return { url: pathToFileURL(createRequire(import.meta.url).resolve(specifier)).href, shortCircuit: true };
  }
};

/** Deno has stripped the types already, by the project's own settings. */
const load: LoadHookSync = (url, context, nextLoad) => {
  const loaded = nextLoad(url, context);
  const file = compilableFileAt(url);
  if (file === undefined || !loaded.source) return loaded;
  const source = Buffer.from(loaded.source as Uint8Array).toString();
  // Without a format, Deno would take what a hook returns for CommonJS.
  const format =
    loaded.format ??
    (/\.c[jt]s$/.test(file) ? "commonjs" : needsStripping(file) ? "module" : formatBySyntax(source));
  if (!mayHaveBodies(source)) return { ...loaded, format, source: asEntry(url, source) };
  const compiled = compileOutputOf(file, source, { modules: [/^npm:eff-vm(@[^/]*)?$/], locate });
  return { ...loaded, format, source: asEntry(url, withItsMap(compiled)) };
};

function locate(specifier: string): string | undefined {
  return specifier.startsWith(".") ? undefined : fileURLToPath(byImportMap(specifier));
}

if (process.versions.deno) {
  // Deno applies the import map only to modules outside npm packages.
  const outsider = "data:text/javascript,export default import.meta.resolve";
  byImportMap = (await import(outsider)).default;
  announceCompiler();
  Module.registerHooks({ resolve, load });
  adjustWorkers(startingWith(import.meta.url));
}
