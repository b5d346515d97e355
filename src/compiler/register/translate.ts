/* From a user's file to the JavaScript that Node runs. */
import { existsSync, readFileSync } from "node:fs";
import { SourceMap as MapReader, type SourceMapPayload } from "node:module";
import { pathToFileURL } from "node:url";
import type { TransformFailure } from "esbuild";
import type { SourceMap } from "../compile.js";
import { lazy } from "./lazy.js";
import { mapOf, withMap } from "./map-comments.js";
import { modulesFor, needsStripping, tsconfigFor, type Format } from "./project.js";
import { readSource } from "./read-source.js";

const latest = new Map<string, { loaded: string; format: Format | undefined; code: string }>();

/** `loaded` is what Node, or a loader that ran first, has made of the file. It comes back if there is nothing to do. */
export function translate(file: string, loaded: string, format: Format | undefined): string {
  // One file can pass through several hooks.
  const last = latest.get(file);
  if (last && (loaded === last.code || (loaded === last.loaded && format === last.format))) return last.code;
  const code = isUntouched(file, loaded) ? translateFile(file, format) : compileOutput(file, loaded, format);
  if (code !== loaded) latest.set(file, { loaded, format, code });
  return code;
}

function translateFile(file: string, format: Format | undefined): string {
  const compiled = compileSource(file, readSource(file));
  return needsStripping(file) ? strip(file, compiled, format) : compiled;
}

export function formatBySyntax(code: string): Format {
  try {
    const [, , , hasModuleSyntax] = lazy("es-module-lexer").parse(code);
    return hasModuleSyntax ? "module" : "commonjs";
  } catch {
    // Node will report the syntax error.
    return "commonjs";
  }
}

function isUntouched(file: string, loaded: string): boolean {
  const unmarked = (text: string): string => text.replace(/^\uFEFF/, "");
  return existsSync(file) && unmarked(readFileSync(file, "utf8")) === unmarked(loaded);
}

/** Spares most programs' files, and some programs, the time that it takes to load the compiler. */
function mayHaveBodies(file: string, code: string): boolean {
  return /function\s*[*/]/.test(code) && (code.includes("eff-vm") || modulesFor(file).length > 0);
}

/** `filename` says which language `source` is in. */
function compileSource(file: string, source: string, filename = file): string {
  if (!mayHaveBodies(file, source)) return source;
  const inputMap = mapOf(source, file);
  const { compile } = lazy("./compiler.cjs");
  const { code, map } = compile(source, { filename, modules: modulesFor(file), inputMap });
  if (map === null) return source;
  return withMap(code, inputMap ? map : { ...map, sources: [pathToFileURL(file).href] });
}

/** Another loader's output is JavaScript of the given format, whatever the file is called. */
function compileOutput(file: string, output: string, format: Format | undefined): string {
  if (!mayHaveBodies(file, output)) return output;
  const extension = (format ?? formatBySyntax(output)) === "module" ? ".mjs" : ".cjs";
  try {
    return compileSource(file, output, file + extension);
  } catch (error) {
    // The same error comes from the file itself with its true place.
    if (existsSync(file)) compileSource(file, readSource(file));
    throw error;
  }
}

function strip(file: string, code: string, format: Format | undefined): string {
  try {
    return lazy("esbuild").transformSync(code, {
      loader: file.endsWith(".jsx") ? "jsx" : file.endsWith(".tsx") ? "tsx" : "ts",
      format: format === "commonjs" ? "cjs" : undefined,
      platform: "node",
      target: `node${process.versions.node}`,
      tsconfigRaw: JSON.stringify({ compilerOptions: tsconfigFor(file)?.config.compilerOptions }),
      sourcefile: pathToFileURL(file).href,
      sourcemap: "inline",
    }).code;
  } catch (error) {
    const [first] = (error as Partial<TransformFailure>).errors ?? [];
    if (!first?.location) throw error;
    const { line, column: bytes, lineText } = first.location;
    const column = Buffer.from(lineText).toString("utf8", 0, bytes).length + 1;
    throw errorAt(first.text, file, line, column, mapOf(code, file));
  }
}

/** `map` leads back to the user's source, if the place is in compiled code. */
function errorAt(reason: string, file: string, line: number, column: number, map?: SourceMap): Error {
  const { CompileError } = lazy("./compiler.cjs");
  const origin = map && new MapReader(map as SourceMapPayload).findOrigin(line, column);
  if (!origin || !("lineNumber" in origin)) return new CompileError(reason, file, line, column);
  return new CompileError(reason, file, origin.lineNumber, origin.columnNumber);
}
