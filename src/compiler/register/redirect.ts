import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { lazy } from "./lazy.js";
import { needsStripping, tsconfigFor } from "./project.js";

/** The file that TypeScript would find for `specifier`, where Node would find another or none. */
export function redirect(specifier: string, importer: string): string | undefined {
  // The `eff-vm` command runs files that have no project, and lends them its own copy of the package.
  if (process.env.EFF_VM_SUPPLY_PACKAGE && /^eff-vm(\/|$)/.test(specifier))
    return createRequire(import.meta.url).resolve(specifier);
  const isPath = /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);
  const path = resolve(dirname(importer), specifier);
  if (!needsStripping(importer)) return isPath && !isFile(path) ? sourcesOf(path).find(isFile) : undefined;
  return (isPath ? [path] : aliased(specifier, importer))
    .flatMap((each) => [...sourcesOf(each), each, ...completions(each), ...completions(join(each, "index"))])
    .find(isFile);
}

function aliased(specifier: string, importer: string): string[] {
  const tsconfig = tsconfigFor(importer);
  return (tsconfig && lazy("get-tsconfig").createPathsMatcher(tsconfig)?.(specifier)) ?? [];
}

function sourcesOf(path: string): string[] {
  const source = path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
  if (source === path) return [];
  return path.endsWith(".js") ? [source, `${source}x`] : [source];
}

function completions(path: string): string[] {
  return [".ts", ".tsx", ".js", ".jsx"].map((extension) => path + extension);
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // Part of the path is itself a file.
    return false;
  }
}
