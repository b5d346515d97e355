import { CompileError } from "../../compiler/errors.js";
import { show } from "../../trace/show.js";
import type { Problem, Range } from "../messages.js";
import { rangeOfMistake, withLinesOnly, type Program } from "./program.js";

/** The lines of an engine's stack that name a place, in V8's format or another's. */
export function framesOfStack(error: unknown): string[] {
  const stack = error instanceof Error ? `${error.stack}` : "";
  return stack.split("\n").filter((line) => /^( +at |\S*@).*:\d+:\d+\)?$/.test(line));
}

/** `range` is where the tracer saw it thrown. */
export function problemOf(error: unknown, source: string, program?: Program, range?: Range): Problem {
  if (error instanceof CompileError)
    return {
      text: `Line ${error.line}, column ${error.column}: ${error.reason}`,
      range: rangeOfMistake(error, source),
    };
  if (!(error instanceof Error)) return { text: `Uncaught ${show(error, () => undefined)}`, range };
  // The other lines of the stack point into generated code.
  const trail = `${error.stack}`.split("\n").filter((line) => /^( {4}through |A finalizer threw)/.test(line));
  return {
    text: withLinesOnly([String(error), ...trail].join("\n")),
    range:
      range ??
      framesOfStack(error)
        .map((frame) => program?.rangeOfFrame(frame))
        .find(Boolean),
  };
}
