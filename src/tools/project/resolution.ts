/* When the loader's answer for a specifier stands before Node's, and when after it. */
import { createRequire } from "node:module";
import { findAsTypeScript, findByPaths, findFile, isPath, type Condition } from "./find-file.js";
import { isRewritten } from "../loader/formats.js";
import { needsStripping, tsconfigFor } from "./project.js";

/** From TypeScript, a source file comes before its output, and `paths` before packages. */
export function overrideFor(specifier: string, importer: string, condition: Condition): string | undefined {
  // The `eff-vm` command runs files that have no project, and lends them its own copy of the package.
  if (process.env.EFF_VM_SUPPLY_PACKAGE && /^eff-vm(\/|$)/.test(specifier))
    return createRequire(import.meta.url).resolve(specifier);
  if (!needsStripping(importer)) return undefined;
  return (isPath(specifier) ? findFile : findByPaths)(specifier, importer, condition);
}

/** For a specifier that Node has failed on. JavaScript that tsc does not see gains only the sources of its imports. */
export function fallbackFor(specifier: string, importer: string, condition: Condition): string | undefined {
  if (isRewritten(importer) || allowsJs(importer)) return findAsTypeScript(specifier, importer, condition);
  const file = findFile(specifier, importer, condition, true);
  return file !== undefined && needsStripping(file) ? file : undefined;
}

function allowsJs(file: string): boolean {
  try {
    const options = tsconfigFor(file)?.config.compilerOptions;
    return options?.allowJs ?? options?.checkJs ?? false;
  } catch {
    // A broken tsconfig.json must not hide Node's own error from JavaScript that catches it.
    return false;
  }
}
