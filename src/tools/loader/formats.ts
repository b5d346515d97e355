/*
 * Whether a file runs as an ES module or as CommonJS.
 *
 * Under `"type": "commonjs"`, `import` and `export` become CommonJS, as with tsc. Top-level `await` cannot. Once a
 * program needs it, all such files run as ES modules, so that they keep their default exports and live bindings.
 */
import { isBuiltin } from "node:module";
import { compileFunction } from "node:vm";
import { findAsTypeScript, findByPaths } from "../project/find-file.js";
import { lazy } from "../project/lazy.js";
import { declaredFormat, isUsersFile, needsStripping, remembered, type Format } from "../project/project.js";
import { readSource } from "../project/read-source.js";
import { isSet, set } from "./shared-flags.js";
import { isOnlyCommonJs, outlineOf, type Outline } from "./strip.js";

/** Imported before any top-level `await` came up. To run them again as ES modules would double their state. */
const ranAsCommonJs = new Set<string>();

/** `given` is what Node or another loader says. `undefined` leaves it to the file's syntax. */
export function formatOf(file: string, given?: Format): Format | undefined {
  if (isSet("runsAsModules") && !ranAsCommonJs.has(file) && isModuleInCommonJs(file)) return "module";
  return given ?? declaredFormat(file) ?? writtenFormat(file);
}

/** For TypeScript in a package with no type. Its `import` and `export` may go with its types, or be those of `export =`. */
const writtenFormat = remembered((file): Format | undefined => {
  if (!needsStripping(file) || !isUsersFile(file)) return undefined;
  try {
    return isOnlyCommonJs(file, readSource(file)) ? "commonjs" : undefined;
  } catch {
    // Loading the file will report what is wrong with it.
    return undefined;
  }
});

export function formatBySyntax(code: string): Format {
  try {
    const [, , , hasModuleSyntax] = lazy("es-module-lexer").parse(code);
    return hasModuleSyntax ? "module" : "commonjs";
  } catch {
    // Node will report the syntax error.
    return "commonjs";
  }
}

/** Whether Node could not run the file without esbuild's help. */
export function isRewritten(file: string): boolean {
  return isUsersFile(file) && (needsStripping(file) || isModuleInCommonJs(file));
}

/** To be called before `formatOf`, for a file that is imported and so could wait. */
export function noteImported(file: string): void {
  if (isSet("runsAsModules")) return;
  const seen = new Set<string>();
  if (reachesTopLevelAwait(file, seen)) set("runsAsModules");
  else for (const each of seen) ranAsCommonJs.add(each);
}

function reachesTopLevelAwait(file: string, seen: Set<string>): boolean {
  if (seen.has(file) || ranAsCommonJs.has(file)) return false;
  seen.add(file);
  const outline = outlineInCommonJs(file);
  if (outline === undefined) return false;
  if (outline.hasTopLevelAwait) return true;
  return outline.imports.some((specifier) => {
    // To look for a package is slow, and these are files of the user's only if `paths` says so.
    const isKnown = isBuiltin(specifier) || /^eff-vm(\/|$)/.test(specifier);
    const imported = isKnown ? findByPaths(specifier, file) : findAsTypeScript(specifier, file, "import");
    return imported !== undefined && reachesTopLevelAwait(imported, seen);
  });
}

function isModuleInCommonJs(file: string): boolean {
  return outlineInCommonJs(file) !== undefined;
}

const outlineInCommonJs = remembered((file): Outline | undefined => {
  if (!isUsersFile(file) || !/\.[jt]sx?$/.test(file) || declaredFormat(file) !== "commonjs") return undefined;
  try {
    const source = readSource(file);
    return mayBeModule(file, source) ? outlineOf(file, source) : undefined;
  } catch {
    // Loading the file will report what is wrong with it.
    return undefined;
  }
});

/** Spares plain CommonJS the time that it takes to load esbuild. */
function mayBeModule(file: string, source: string): boolean {
  if (!/\b(import|export|await)\b/.test(source)) return false;
  if (needsStripping(file)) return true;
  try {
    compileFunction(source.replace(/^#!/, "//"));
    return false;
  } catch {
    return true;
  }
}
