import { parse, type ParseError, type ParseResult, type ParserPlugin } from "@babel/parser";
import type * as t from "@babel/types";
import { withAdvice } from "./advice.js";
import { CompileError } from "./errors.js";

export interface Parsed {
  readonly file: t.File;
  /** What Babel objects to, but could read past. Outside the compiled bodies that is for the next tool to judge. */
  readonly objections: readonly { readonly at: number; readonly error: CompileError }[];
}

/** Babel objects to these although `tsc` takes them, given the right options. */
const ALLOWED = /Decorator|ImportAttributesUseAssert/;

export function parseFile(source: string, filename: string): Parsed {
  const extension = /\.([cm]?[jt]sx?)(?:\?.*)?$/.exec(filename)?.[1] ?? "ts";
  const plugins: ParserPlugin[] = [
    "decoratorAutoAccessors",
    "explicitResourceManagement",
    "deprecatedImportAssert",
    "sourcePhaseImports",
    "deferredImportEvaluation",
  ];
  if (extension.includes("t")) plugins.push("typescript");
  if (!extension.endsWith("ts")) plugins.push("jsx");

  const readAs = (
    type: "module" | "script" | "unambiguous",
    decorators: ParserPlugin,
    errorRecovery = true,
  ): ParseResult =>
    parse(source, {
      sourceType: type,
      sourceFilename: filename,
      errorRecovery,
      allowReturnOutsideFunction: true,
      allowNewTargetOutsideFunction: true,
      allowUndeclaredExports: true,
      plugins: [decorators, ...plugins],
    });
  const sourceType = extension.startsWith("m") ? "module" : "unambiguous";

  /** Reading past one mistake can lead to another, further on in its line. */
  function firstMistake(fatal: ParseError, decorators: ParserPlugin): ParseError {
    try {
      readAs(sourceType, decorators, false);
    } catch (first) {
      if (isParseError(first) && first.loc.line === fatal.loc.line) return first;
    }
    return fatal;
  }

  // TypeScript's older decorators are a syntax of their own.
  const failures: CompileError[] = [];
  for (const decorators of ["decorators", "decorators-legacy"] as const) {
    try {
      let file = readAs(sourceType, decorators);
      // Babel reads a script as a module first, and keeps the objections of strict mode.
      if (file.program.sourceType === "script" && file.errors?.length) file = readAs("script", decorators);
      const objections = (file.errors ?? []).filter(({ reasonCode }) => !ALLOWED.test(reasonCode));
      return {
        file,
        objections: objections.map((error) => ({
          at: error.loc.index,
          error: located(error, filename, source),
        })),
      };
    } catch (error) {
      if (!isParseError(error)) throw error;
      failures.push(located(firstMistake(error, decorators), filename, source));
    }
  }
  // The reading that got further is the one that the author meant.
  throw failures.sort((a, b) => b.line - a.line || b.column - a.column)[0];
}

function isParseError(error: unknown): error is ParseError {
  return error instanceof SyntaxError && "loc" in error;
}

function located({ message, loc }: ParseError, filename: string, source: string): CompileError {
  const line = source.slice(loc.index - loc.column, loc.index + "yield ".length);
  const reason = withAdvice(message.replace(/ \(\d+:\d+\)$/, ""), source, line, loc.column + 1);
  return new CompileError(reason, filename, loc.line, loc.column + 1);
}
