/* When the loader's answer for a specifier stands before Node's, and when after it. */
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { findAsTypeScript, findByPaths, findFile, isPath, type Condition } from "./find-file.js";
import { isRewritten } from "../loader/formats.js";
import { needsStripping } from "./project.js";
import { nearestTsconfig, tsconfigFor } from "./tsconfig.js";

/** From TypeScript, a source file comes before its output, and `paths` before packages. */
export function overrideFor(
  specifier: string,
  importer: string,
  condition: Condition,
  isExact = false,
): string | undefined {
  // The `eff-vm` command runs files that have no project, and lends them its own copy of the package.
  if (process.env.EFF_VM_SUPPLY_PACKAGE && /^eff-vm(\/|$)/.test(specifier))
    return createRequire(import.meta.url).resolve(specifier);
  if (!needsStripping(importer)) return undefined;
  if (isPath(specifier)) return findFile(specifier, importer, condition, isExact);
  const file = findByPaths(specifier, importer);
  return file !== undefined && isInstalledAs(specifier, importer, file) ? undefined : file;
}

/** For a specifier that Node has failed on. JavaScript that tsc does not see gains only the sources of its imports. */
export function fallbackFor(
  specifier: string,
  importer: string,
  condition: Condition,
  isExact = false,
): string | undefined {
  if (!hasShortImports(importer)) return sourceFor(specifier, importer, condition);
  if (!isExact) return findAsTypeScript(specifier, importer, condition);
  return findByPaths(specifier, importer) ?? sourceFor(specifier, importer, condition);
}

/** Whether `./x` may stand for `./x.ts` or `./x/index.ts` there. */
export function hasShortImports(file: string): boolean {
  return isRewritten(file) || allowsJs(file);
}

function sourceFor(specifier: string, importer: string, condition: Condition): string | undefined {
  const file = findFile(specifier, importer, condition, true);
  return file !== undefined && needsStripping(file) ? file : undefined;
}

/** `"*": ["node_modules/*"]` leads to the package that Node finds too, but past its `exports`. */
function isInstalledAs(specifier: string, importer: string, file: string): boolean {
  const at = file.lastIndexOf(join(sep, "node_modules", specifier));
  return at >= 0 && (dirname(importer) + sep).startsWith(file.slice(0, at) + sep);
}

function allowsJs(file: string): boolean {
  try {
    return [tsconfigFor(file), nearestTsconfig(file)].some((tsconfig) => {
      const options = tsconfig?.config.compilerOptions;
      return options?.allowJs ?? options?.checkJs;
    });
  } catch {
    // A broken tsconfig.json must not hide Node's own error from JavaScript that catches it.
    return false;
  }
}
