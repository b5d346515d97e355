/**
 * A Jest transform that compiles generators, and then hands each file to ts-jest or babel-jest.
 * @module eff-vm/jest
 */
import { createHash } from "node:crypto";
import { fileURLToPath } from "node:url";
import type { Compiled, SourceMap } from "../../compiler/compile.js";
import { buildIdentity } from "../cache/build-identity.js";
import { findFile } from "../project/find-file.js";
import { formatBySyntax } from "../loader/formats.js";
import { composed, mapOf, withMap, withoutMap, type Mapped } from "../project/map-comments.js";
import { needsStripping } from "../project/project.js";
import { strip } from "../loader/strip.js";
import { isCompilable, ownerOf } from "../project/users-script.js";
import { compileFile, withItsMap } from "../project/compile-file.js";
import type { Locate } from "../project/read-module.js";
import {
  defaultChoice,
  loadDelegate,
  type Choice,
  type Delegate,
  type Transformed,
  type Transformer,
  type TransformOptions,
} from "./delegates.js";
import { ALREADY_COUNTED, instrumented } from "./instrument.js";
import { loadedOnce } from "./loaded-once.js";
import { isCoveredByV8, probed } from "./v8-coverage.js";

export interface JestOptions {
  /** The transformer to hand files to. By default, ts-jest for TypeScript if it is installed, and else babel-jest. */
  readonly use?: Choice;
}

function createTransformer({ use }: JestOptions = {}): Required<Transformer> {
  const delegates = new Map<Choice, Delegate>();

  /** Under the preset, installed packages come here only because no pattern can pick out the ones to compile. */
  function delegateFor(file: string, { config }: TransformOptions): Delegate | undefined {
    const owner = ownerOf(file);
    const isAskedFor =
      owner === "stranger" && (config.transformIgnorePatterns.length > 0 || !file.includes("node_modules"));
    if (owner !== "user" && !isAskedFor) return undefined;
    const choice = use ?? defaultChoice(file, config.rootDir);
    if (!delegates.has(choice)) delegates.set(choice, loadDelegate(choice, config.rootDir));
    return delegates.get(choice);
  }

  return {
    getCacheKey(source, file, options) {
      // The output covers what the source does not: the compiler's version, and the modules that it has read.
      const { code } = compileFor(source, file, options);
      const inner = delegateFor(file, options)?.getCacheKey(source, file, options);
      const coverage = [options.instrument, code !== source && isCoveredByV8(file, options)];
      const parts = [buildIdentity(), file, source, code, inner, use, coverage, options.supportsStaticESM];
      return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
    },
    process(source, file, options) {
      const compiled = compileFor(source, file, options);
      const delegate = delegateFor(file, options);
      if (delegate === undefined) return { code: installed(file, compiled, options) };
      if (compiled.map === null) return delegate.process(source, file, options);
      const counted = withCounters(source, file, options);
      const { code, map } = counted === undefined ? compiled : compileFor(counted.code, file, options);
      const output = delegate.processCompiled(withoutMap(code), source, file, options);
      return mappedBack(output, map ?? compiled.map, file, counted?.finish);
    },
  };
}

/** The source with what counts its coverage, and the last step for the output that is made of that. */
interface Counted {
  readonly code: string;
  finish(output: Mapped): Mapped;
}

function withCounters(source: string, file: string, options: TransformOptions): Counted | undefined {
  if (isCoveredByV8(file, options)) return probed(source, file);
  const code = options.instrument ? instrumented(source, file, options.config.rootDir) : undefined;
  if (code === undefined) return undefined;
  return { code, finish: (output) => ({ ...output, code: output.code + ALREADY_COUNTED }) };
}

function compileFor(source: string, file: string, { config }: TransformOptions): Compiled {
  if (!isCompilable(file)) return { code: source, map: null };
  const locate: Locate = (specifier, importer) => {
    for (const [pattern, targets] of config.moduleNameMapper) {
      const match = new RegExp(pattern).exec(specifier);
      if (match === null) continue;
      const requests = [targets]
        .flat()
        .map((target) => target.replace(/\$(\d+)/g, (_, group) => match[group] ?? ""));
      return requests.map((request) => findFile(request, importer, "require")).find(Boolean);
    }
    return undefined;
  };
  return compileFile(file, source, { locate, coverage: false });
}

/** Jest's `require` cannot load ES modules, which eff-vm is made of, and most packages that depend on it. */
function installed(file: string, compiled: Compiled, { supportsStaticESM }: TransformOptions): string {
  if (ownerOf(file) === "stranger") return compiled.code;
  const needsRequire = !supportsStaticESM && formatBySyntax(compiled.code) === "module";
  if (!needsRequire && !needsStripping(file)) return withItsMap(compiled);
  const code = strip(file, compiled, supportsStaticESM ? "module" : "commonjs");
  return needsRequire && ownerOf(file) === "eff-vm" ? loadedOnce(code, file) : code;
}

function mappedBack(
  { code, map }: Transformed,
  compiledMap: SourceMap,
  file: string,
  finish = (output: Mapped): Mapped => output,
): Transformed {
  const later: SourceMap | undefined = typeof map === "string" ? JSON.parse(map) : (map ?? mapOf(code, file));
  // A transformer that gives no map is taken to have moved nothing.
  const whole = later ? composed(later, compiledMap) : compiledMap;
  // Jest takes sources for paths.
  const sources = whole.sources.map((source) =>
    source.startsWith("file:") ? fileURLToPath(source) : source,
  );
  const finished = finish({ code: withoutMap(code), map: { ...whole, sources } });
  return { code: withMap(finished.code, finished.map), map: finished.map };
}

export default { createTransformer };
