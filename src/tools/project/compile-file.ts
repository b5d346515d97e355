/* The compiler as every tool calls it: on a file that has a project around it. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Compiled, CompileOptions, SourceMap } from "../../compiler/compile.js";
import { cachedCompile } from "../cache/cached-compile.js";
import { findFile } from "./find-file.js";
import { mapOf, withMap, withoutMap } from "./map-comments.js";
import { warnOfMissingDependency } from "./missing-dependency.js";
import { labelFor, originsBy } from "./origins.js";
import { declaredFormat, modulesFor, remembered, wantsDebug, wantsWarnings } from "./project.js";
import { readSource } from "./read-source.js";
import { isCompilable, ownerOf, ownerOfPlace } from "./users-script.js";
import { readModule, type Locate } from "./read-module.js";

export interface FileOptions extends Pick<
  CompileOptions,
  "filename" | "modules" | "coverage" | "warnings" | "debug" | "onCompiled"
> {
  readonly locate?: Locate;
  /** Called for each other file that the output depends on. */
  readonly onRead?: (file: string) => void;
  /** A bundler joins the maps itself, and names sources by path. */
  readonly isBundled?: boolean;
  /** The bundler's map of `source`, if that is no longer the file's text. `null` if it has none. */
  readonly mapSoFar?: SourceMap | null;
}

/** Spares most programs' files, and some programs, the time that it takes to load the compiler. */
export function mayHaveBodies(code: string): boolean {
  return (
    /(function|yield)\s*[*/]/.test(code) ||
    (code.includes("eff-vm") && /\b(handle|handleWith|interpret)\b/.test(code))
  );
}

/** `options.filename` says which language `source` is in, if `file` does not. */
export function compileFile(file: string, source: string, options: FileOptions = {}): Compiled {
  const unchanged = { code: source, map: null };
  if (!mayHaveBodies(source)) return unchanged;
  const {
    filename = file,
    modules = [],
    coverage = !!process.env.NODE_V8_COVERAGE,
    warnings = wantsWarnings(file),
    debug = wantsDebug(file),
    onCompiled,
    locate,
    onRead,
    isBundled,
    mapSoFar,
  } = options;
  const isInstalled = ownerOfPlace(file) === "dependent";
  const hasWarnings = warnings && !isInstalled;
  const earlierMap = mapSoFar === undefined ? mapOf(source, file) : mapSoFar;
  const inputMap = isBundled ? undefined : (earlierMap ?? undefined);
  // Lines that cannot be traced back must not pass for those of the file.
  const label = labelFor(earlierMap === null ? `${file}.js` : file, hasWarnings);
  let hasReadPackage = false;
  const compileFor = (runtime?: string): Compiled =>
    cachedCompile(file, source, {
      filename,
      runtime,
      marks: runtime === undefined && canLoadMarks(file, source),
      // Another tool may have turned it into CommonJS.
      isModule: declaredFormat(file) === "module" && !/\brequire\b/.test(source),
      modules: [...modules, ...modulesFor(file)],
      inputMap,
      origins: earlierMap?.mappings ? originsBy(earlierMap, hasWarnings) : undefined,
      label,
      coverage,
      onCompiled,
      warnings: hasWarnings,
      ...(debug && !isInstalled && { debug }),
      lenient: isInstalled,
      readModule(specifier, importer) {
        const module = readModule(specifier, importer, locate);
        if (module === undefined) return undefined;
        hasReadPackage ||= ownerOf(module.filename) === "dependent" || !/^[.#]/.test(specifier);
        onRead?.(module.filename);
        return module;
      },
    });
  const isUsable = ({ code }: Compiled): boolean =>
    !((isInstalled || hasReadPackage) && lacksRuntime(file, code));
  let compiled = compileFor();
  if (!isUsable(compiled)) compiled = compileFor("eff-vm/runtime/v1");
  const { code, map } = compiled;
  if (map === null) return unchanged;
  if (!isUsable(compiled)) {
    if (!isInstalled) warnOfMissingDependency(file);
    return unchanged;
  }
  return { code, map: inputMap || isBundled ? map : { ...map, sources: [pathToFileURL(file).href] } };
}

/** For what another tool may have made of `file`, with its lines moved. */
export function compileOutputOf(file: string, output: string, options: FileOptions): Compiled {
  try {
    return compileFile(file, output, options);
  } catch (error) {
    // The same error comes from the file itself with its true place.
    if (isCompilable(file) && existsSync(file))
      compileFile(file, readSource(file), { ...options, filename: file, mapSoFar: undefined });
    throw error;
  }
}

export function withItsMap({ code, map }: Compiled): string {
  return map ? withMap(withoutMap(code), map) : code;
}

/** Whether the package is found by other means than node_modules. */
function isSupplied(): boolean {
  return !!(process.env.EFF_VM_SUPPLY_PACKAGE || process.versions.deno || process.versions.pnp);
}

const runtimes = new Map<string, string>();

/** One search serves a whole package. A miss is not kept, since the package may be installed while a bundler watches. */
function findRuntime(specifier: string, file: string): string | undefined {
  const key = `${searchStart(dirname(resolve(file)))}\0${specifier}`;
  const known = runtimes.get(key);
  const runtime = known !== undefined && existsSync(known) ? known : findFile(specifier, file, "import");
  if (runtime !== undefined) runtimes.set(key, runtime);
  return runtime;
}

/** The nearest folder that can affect where the name of a package leads. */
function searchStart(folder: string): string {
  const matters = ["package.json", "node_modules"].some((name) => existsSync(join(folder, name)));
  return matters || dirname(folder) === folder ? folder : searchStart(dirname(folder));
}

/** A file may get `gen` through another package, or have an older eff-vm, and so be unable to import the helpers. */
function lacksRuntime(file: string, code: string): boolean {
  if (isSupplied()) return false;
  const helpers = code.match(/(?<=["'])eff-vm\/runtime\/\w+(?=["'])/g) ?? [];
  return helpers.some((specifier) => findRuntime(specifier, file) === undefined);
}

const IMPORTS_PACKAGE = /\b(from|import|require)\s*\(?\s*["']eff-vm["'/]/;

/** Any file may have generators to mark, also one that cannot find this package, or finds a release that has no marks. */
function canLoadMarks(file: string, source: string): boolean {
  const runtime = findRuntime("eff-vm/runtime/v2", file);
  // A file that imports the package and cannot find it has an alias for it.
  return runtime === undefined ? isSupplied() || IMPORTS_PACKAGE.test(source) : exportsMarks(runtime);
}

const exportsMarks = remembered((runtime) => readSource(runtime).includes("markMethods"));
