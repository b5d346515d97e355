/* esbuild's part: it takes out types and JSX, and turns ES modules into CommonJS. */
import { SourceMap as MapReader, type SourceMapPayload } from "node:module";
import { pathToFileURL } from "node:url";
import type { Loader, TransformFailure, TransformOptions, TransformResult } from "esbuild";
import { withAdvice } from "../../compiler/advice.js";
import type { Compiled, SourceMap } from "../../compiler/compile.js";
import { cached } from "../cache/cached.js";
import { lazy } from "../project/lazy.js";
import { composed, mapOf, withMap, withoutMap } from "../project/map-comments.js";
import { isUsersFile, needsStripping, wantsDebug, type Format } from "../project/project.js";
import { tsconfigFor } from "../project/tsconfig.js";
import { asTsc } from "./as-tsc.js";
import { withNamesOf } from "./names.js";
import { asCommonJs, asWritten } from "./prologue.js";
import { warnOfMetadata } from "./tsconfig-warnings.js";
import { withVariablesOf } from "./variable-names.js";

const COMMONJS_VARIABLES = ["require", "module", "exports", "__dirname", "__filename"];
const MAY_BE_COMMONJS = new RegExp(String.raw`\b(${COMMONJS_VARIABLES.join("|")})\b|\bexport\s*=`);

/** What an ES module needs before it can run. */
export interface Outline {
  readonly imports: readonly string[];
  readonly hasTopLevelAwait: boolean;
}

/** Gives JavaScript, with a map that leads back to the user's source. */
export function strip(file: string, compiled: Compiled, format: Format | undefined): string {
  const code = withoutMap(compiled.code);
  const map = compiled.map ?? mapOf(compiled.code, file) ?? null;
  const isDebug = isUsersFile(file) && wantsDebug(file);
  const stripped = cachedFor("strip", file, [code, map, format, isDebug], () =>
    stripAnew(file, { code, map }, format, isDebug),
  );
  if (stripped.includes("__decorateClass(")) warnOfMetadata(file);
  return stripped;
}

export function checkSyntax(file: string, source: string): void {
  cachedFor("check", file, source, () => void transform(file, source, {}));
}

/** `undefined` if the file has none of the syntax of an ES module. */
export function outlineOf(file: string, source: string): Outline | undefined {
  return cachedFor("outline", file, source, () => outlineAnew(file, source));
}

/** Whether the file, less its types, uses the variables of CommonJS and none of the syntax of an ES module. */
export function isOnlyCommonJs(file: string, source: string): boolean {
  if (!MAY_BE_COMMONJS.test(source)) return false;
  return cachedFor("commonjs", file, source, () => {
    // esbuild replaces only a name that the file has not declared.
    const define = Object.fromEntries(COMMONJS_VARIABLES.map((name) => [name, "__effVmFree"]));
    const { code } = transform(file, source, { define });
    return /__effVmFree|^module\.exports = /m.test(code) && !outlineAnew(file, source);
  });
}

/** For a step that calls `transform`, which also reads tsconfig.json. */
function cachedFor<Result>(step: string, file: string, inputs: unknown, compute: () => Result): Result {
  return cached(step, file, [inputs, compilerOptionsFor(file)], compute);
}

function compilerOptionsFor(file: string): object | undefined {
  return needsStripping(file) ? tsconfigFor(file)?.config.compilerOptions : undefined;
}

function stripAnew(
  file: string,
  { code, map }: Compiled,
  format: Format | undefined,
  isDebug: boolean,
): string {
  const isModule = (): boolean => format === "module" || outlineAnew(file, code, map) !== undefined;
  const options: TransformOptions = {
    ...(format === "commonjs" ? asCommonJs(file, code) : asWritten(code, isModule)),
    sourcefile: pathToFileURL(file).href,
    sourcemap: "external",
  };
  const stripped = transform(file, code, options, map);
  const named = withNamesOf(
    code,
    asTsc(file, code, { code: stripped.code, map: JSON.parse(stripped.map) }, format),
  );
  const output = isDebug ? withVariablesOf(code, named) : named;
  return withMap(output.code, map ? composed(output.map, map) : output.map);
}

function outlineAnew(file: string, source: string, map?: SourceMap | null): Outline | undefined {
  const { code } = transform(file, source, {}, map);
  const [found, , , hasModuleSyntax] = lazy("es-module-lexer").parse(code);
  const hasTopLevelAwait =
    /\bawait\b/.test(code) && !isAccepted(code, { supported: { "top-level-await": false } });
  const imports = found.flatMap((each) =>
    each.type === "static" || each.type === "reexport-star" ? [each.specifier] : [],
  );
  // A file whose imports and exports are all types may still use `module.exports`.
  return hasModuleSyntax || hasTopLevelAwait ? { imports, hasTopLevelAwait } : undefined;
}

export function loaderFor(file: string): Extract<Loader, "js" | "jsx" | "ts" | "tsx"> {
  if (file.endsWith(".jsx")) return "jsx";
  if (file.endsWith(".tsx")) return "tsx";
  return needsStripping(file) ? "ts" : "js";
}

function isAccepted(code: string, options: TransformOptions): boolean {
  try {
    lazy("esbuild").transformSync(code, { ...options, logLevel: "silent" });
    return true;
  } catch (error) {
    // If esbuild itself has failed, that is no verdict to keep.
    if (!(error as Partial<TransformFailure>).errors?.[0]?.location) throw error;
    return false;
  }
}

/** `map` leads back to the user's source, if `code` is compiled. */
function transform(
  file: string,
  code: string,
  options: TransformOptions,
  map?: SourceMap | null,
): TransformResult {
  const compilerOptions = compilerOptionsFor(file);
  try {
    return lazy("esbuild").transformSync(code, {
      loader: loaderFor(file),
      platform: "node",
      target: `node${process.versions.node}`,
      tsconfigRaw: JSON.stringify({ compilerOptions }),
      logLevel: "silent",
      ...options,
    });
  } catch (error) {
    const [first] = (error as Partial<TransformFailure>).errors ?? [];
    if (!first?.location) throw error;
    const { line, column: bytes, lineText } = first.location;
    const column = Buffer.from(lineText).toString("utf8", 0, bytes).length + 1;
    const reason = withAdvice(first.text, code, lineText, column);
    const { CompileError } = lazy("./compiler.cjs");
    const origin = map && new MapReader(map as SourceMapPayload).findOrigin(line, column);
    if (!origin || !("lineNumber" in origin)) throw new CompileError(reason, file, line, column);
    throw new CompileError(reason, file, origin.lineNumber, origin.columnNumber);
  }
}
