/* The transformers that the project would use without this one. */
import { createRequire } from "node:module";
import { join } from "node:path";
import type { SourceMap } from "../../compiler/compile.js";

/** As much of Jest's types as is used, so that Jest need not be installed. */
export interface TransformOptions {
  readonly config: {
    readonly rootDir: string;
    readonly id?: string;
    readonly moduleNameMapper: readonly (readonly [pattern: string, target: string | string[]])[];
    readonly transformIgnorePatterns: readonly string[];
  };
  readonly instrument: boolean;
  /** Jest passes these two on, though its types leave them out. */
  readonly collectCoverage?: boolean;
  readonly coverageProvider?: string;
  readonly supportsStaticESM: boolean;
  readonly transformerConfig?: unknown;
  readonly cacheFS?: Map<string, string>;
}

export interface Transformed {
  readonly code: string;
  readonly map?: SourceMap | string | null;
}

export interface Transformer {
  process(source: string, file: string, options: TransformOptions): Transformed;
  getCacheKey?(source: string, file: string, options: TransformOptions): string;
}

/** A transformer as `transform` in Jest's config names one. */
export type Choice = string | readonly [name: string, settings: object];

export interface Delegate extends Required<Transformer> {
  /** For the compiler's output, given the `source` that it came from. */
  processCompiled(code: string, source: string, file: string, options: TransformOptions): Transformed;
}

interface Factory {
  createTransformer?(settings: object): Transformer;
}

/** Where ts-jest reads the compiler's output. It keeps the first map that it gets, and Jest makes a transformer for each test file. */
const cacheFS = new Map<string, string>();

export function defaultChoice(file: string, rootDir: string): Choice {
  return /\.[cm]?tsx?$/.test(file) && pathOf("ts-jest", rootDir) ? "ts-jest" : "babel-jest";
}

export function loadDelegate(choice: Choice, rootDir: string): Delegate {
  const [name, settings] = typeof choice === "string" ? [choice, {}] : choice;
  const path = pathOf(name, rootDir);
  if (path === undefined)
    throw new Error(`eff-vm/jest cannot find the transformer "${name}" from ${rootDir}.`);
  const exported = createRequire(path)(path);
  const factory: Factory & Transformer = exported.default ?? exported;
  const main = factory.createTransformer?.(settings) ?? factory;
  // Jest instruments the result, through its map.
  const own = (options: TransformOptions): TransformOptions => ({
    ...options,
    instrument: false,
    transformerConfig: settings,
  });
  const process: Transformer["process"] = (source, file, options) => main.process(source, file, own(options));
  const unchecked =
    name === "ts-jest" ? factory.createTransformer?.({ ...settings, diagnostics: false }) : undefined;
  let config: TransformOptions["config"] | undefined;
  return {
    process,
    getCacheKey: (source, file, options) => main.getCacheKey?.(source, file, own(options)) ?? "",
    processCompiled(code, source, file, options) {
      if (unchecked === undefined) return process(code, file, options);
      // The types to check are the user's. ts-jest keeps one program for each config, so the output gets its own.
      process(source, file, options);
      config ??= { ...options.config, id: `${options.config.id}-compiled` };
      cacheFS.set(file, code);
      return unchecked.process(code, file, { ...own(options), config, cacheFS });
    },
  };
}

function pathOf(name: string, rootDir: string): string | undefined {
  const path = resolveThrough(rootDir, name);
  // babel-jest comes with Jest, and so may be visible only from there.
  return name === "babel-jest"
    ? (path ?? resolveThrough(rootDir, "jest", "@jest/core", "jest-config", name))
    : path;
}

/** Finds each package from the one before it. */
export function resolveThrough(rootDir: string, ...packages: string[]): string | undefined {
  try {
    return packages.reduce((from, next) => createRequire(from).resolve(next), join(rootDir, "package.json"));
  } catch {
    return undefined;
  }
}
