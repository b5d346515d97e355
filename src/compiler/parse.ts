import { parse, type ParserPlugin } from "@babel/parser";
import type * as t from "@babel/types";
import { CompileError } from "./errors.js";

export function parseFile(source: string, filename: string): t.File {
  const extension = /\.([cm]?[jt]sx?)(?:\?.*)?$/.exec(filename)?.[1] ?? "ts";
  const plugins: ParserPlugin[] = ["decorators", "decoratorAutoAccessors", "explicitResourceManagement"];
  if (extension.includes("t")) plugins.push("typescript");
  if (!extension.endsWith("ts")) plugins.push("jsx");
  const read = (decorators: ParserPlugin): t.File =>
    parse(source, {
      sourceType: extension.startsWith("m") ? "module" : "unambiguous",
      sourceFilename: filename,
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      plugins: [decorators, ...plugins.slice(1)],
    });
  try {
    try {
      return read("decorators");
    } catch (error) {
      // TypeScript's older decorators, such as those on parameters, are a syntax of their own.
      if (!/decorator/i.test(String(error))) throw error;
      return read("decorators-legacy");
    }
  } catch (error) {
    if (!hasPosition(error)) throw error;
    throw new CompileError(
      error.message.replace(/ \(\d+:\d+\)$/, ""),
      filename,
      error.loc.line,
      error.loc.column + 1,
    );
  }
}

function hasPosition(error: unknown): error is SyntaxError & { loc: { line: number; column: number } } {
  return error instanceof SyntaxError && "loc" in error;
}
