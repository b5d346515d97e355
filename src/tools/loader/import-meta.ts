/*
 * `import.meta.resolve`, which unlike an import looks for no extension and no index file. The hooks cannot tell the
 * two apart, and CommonJS has none. So a file borrows the function of a made-up module beside it, whose name tells.
 */
import Module from "node:module";
import { extname } from "node:path";
import { lazy } from "../project/lazy.js";
import type { Compiling } from "./require-hooks.js";

export type Resolve = (specifier: string, ...rest: unknown[]) => string;

const KEY = "eff-vm.import.meta.resolve";
const LENDER = /\.eff-vm-meta\.\w+$/;

/**
 * An expression for `file`'s function, given one for `node:module`. It names no global, as the file may declare any.
 * It is `undefined` where the loader does not run.
 */
export function resolveOf(file: string, nodeModule: string): string {
  return `${nodeModule}["${KEY}"]?.(${JSON.stringify(file)})`;
}

export function lendResolve(): void {
  if (!process.features.require_module) return;
  const lend = (file: string): Resolve => {
    let borrowed: Resolve | undefined;
    return function resolve(specifier, ...rest) {
      borrowed ??= resolveBeside(file, "eff-vm-meta");
      return borrowed(specifier, ...rest);
    };
  };
  Object.defineProperty(Module, KEY, { value: lend, configurable: true });
}

/** The URL of the file that has called `import.meta.resolve`, if `parentURL` is its lender's. */
export function borrowerOf(parentURL: string | undefined): string | undefined {
  return parentURL !== undefined && LENDER.test(parentURL) ? parentURL.replace(LENDER, "") : undefined;
}

export function mayResolve(code: string): boolean {
  return /\bimport\s*\.\s*meta\b/.test(code) && /\bresolve\b/.test(code);
}

/** Adds no line, so that the source map holds. */
export function withBorrowedResolve(file: string, code: string): string {
  try {
    const [imports] = lazy("es-module-lexer").parse(code);
    if (!imports.some(({ type }) => type === "import-meta")) return code;
  } catch {
    // Node will report the syntax error.
    return code;
  }
  const statement = `import __nodeModule from "node:module"; import.meta.resolve = ${resolveOf(file, "__nodeModule")} ?? import.meta.resolve;`;
  return code.replace(/^(#!.*\r?\n)?/, (hashbang) => hashbang + statement);
}

/** The `import.meta.resolve` of a module beside `file`. It does call the hooks. */
export function resolveBeside(file: string, label: string): Resolve {
  const neighbour = new Module(file) as Module & Compiling;
  const { emitWarning } = process;
  // Node 22.12 would warn that the program requires an ES module.
  process.emitWarning = () => {};
  try {
    neighbour._compile(
      "export const { resolve } = import.meta;",
      `${file}.${label}${extname(file)}`,
      "module",
    );
  } finally {
    process.emitWarning = emitWarning;
  }
  return neighbour.exports.resolve as Resolve;
}
