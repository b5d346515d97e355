/* From a user's file to the JavaScript that Node runs. */
import { existsSync, readFileSync } from "node:fs";
import { compileFile, compileOutputOf, mayHaveBodies, withItsMap } from "../project/compile-file.js";
import { formatBySyntax, isRewritten } from "./formats.js";
import { declaredFormat, isUsersFile, needsStripping, type Format } from "../project/project.js";
import { readSource } from "../project/read-source.js";
import { hasShortImports } from "../project/resolution.js";
import { mayResolve, withBorrowedResolve } from "./import-meta.js";
import { strip } from "./strip.js";
import { warnOfFormat } from "./tsconfig-warnings.js";

const LOADERS_ERROR = "ERR_EFF_VM_COMPILE";

const latest = new Map<string, { loaded: string; format: Format | undefined; code: string }>();

/** `loaded` is what Node, or a loader that ran first, has made of the file. It comes back if there is nothing to do. */
export function translate(file: string, loaded: string, format: Format | undefined): string {
  // One file can pass through several hooks.
  const last = latest.get(file);
  if (last && loaded === last.loaded && format === last.format) return last.code;
  if (last && loaded.startsWith(last.code)) return loaded;
  try {
    const code = translateAnew(file, loaded, format);
    if (code !== loaded) latest.set(file, { loaded, format, code });
    return code;
  } catch (error) {
    if (error instanceof SyntaxError && error.name === "CompileError")
      Object.assign(error, { code: LOADERS_ERROR });
    throw error;
  }
}

/** By its code, because an error from the loader's thread has lost its class, and programs have classes of that name. */
export function isLoadersError(error: unknown): boolean {
  return Reflect.get(Object(error), "code") === LOADERS_ERROR;
}

function translateAnew(file: string, loaded: string, format: Format | undefined): string {
  if (!isUsersFile(file)) return withItsMap(compileFile(file, loaded));
  if (!isUntouched(file, loaded)) return compileOutput(file, loaded, format);
  const compiled = compileFile(file, readSource(file));
  const needsEsbuild = needsStripping(file) || (format === "commonjs" && isRewritten(file));
  const code = needsEsbuild ? strip(file, compiled, format) : withItsMap(compiled);
  if (needsEsbuild && declaredFormat(file) === undefined && (format ?? formatBySyntax(code)) === "module")
    warnOfFormat(file, code);
  const borrows = format !== "commonjs" && mayResolve(compiled.code) && hasShortImports(file);
  return borrows ? withBorrowedResolve(file, code) : code;
}

function isUntouched(file: string, loaded: string): boolean {
  const unmarked = (text: string): string => text.replace(/^\uFEFF/, "");
  return existsSync(file) && unmarked(readFileSync(file, "utf8")) === unmarked(loaded);
}

/** Another loader's output is JavaScript of the given format, whatever the file is called. */
function compileOutput(file: string, output: string, format: Format | undefined): string {
  if (!mayHaveBodies(output)) return output;
  const extension = (format ?? formatBySyntax(output)) === "module" ? ".mjs" : ".cjs";
  return withItsMap(compileOutputOf(file, output, { filename: file + extension }));
}
