import { CompileError } from "../../compiler/errors.js";
import { show } from "../../trace/show.js";
import type { Problem, Range } from "../messages.js";
import { Mistake } from "./mistake.js";
import { forReader, lineAt, rangeOfMistake, type Program } from "./program.js";

/** The lines of an engine's stack that name a place, in V8's format or another's. */
export function framesOfStack(error: unknown): string[] {
  const stack = error instanceof Error ? `${error.stack}` : "";
  return stack.split("\n").filter((line) => /^( +at |\S*@).*:\d+:\d+\)?$/.test(line));
}

/**
 * Where the program's own code made `error`, or called the library that made it. The frames that are still on the stack
 * do not count: they only called `run`, which says nothing of where the machine was.
 */
export function rangeOfMaking(error: unknown, program: Program): Range | undefined {
  const frames = framesOfStack(error).filter((frame) => !/^( +at async |async\*)/.test(frame));
  const made = frames.find((frame) => program.rangeOfFrame(frame));
  if (made === undefined || framesOfStack(new Error()).includes(made)) return undefined;
  return program.rangeOfFrame(made);
}

/** The innermost place of the stack of `error` that is in `source`, and not in the checks after it. */
export function rangeIn(source: string, error: unknown, program?: Program): Range | undefined {
  return framesOfStack(error)
    .map((frame) => program?.rangeOfFrame(frame))
    .find((range) => range !== undefined && range[0] < source.length);
}

function problemOfSyntax(error: CompileError, source: string): Problem {
  const range = rangeOfMistake(error, source);
  if (error.line > lineAt(source, source.length))
    return { text: `The checks cannot be run after this program: ${error.reason}` };
  const end = source.trimEnd().length;
  if (range[0] < end) return { text: `Line ${error.line}, column ${error.column}: ${error.reason}`, range };
  // The parser points past the last line, where there is nothing to mark.
  return {
    text: `Line ${lineAt(source, end)}: The program ends too soon. Is a closing bracket missing? ${error.reason}`,
    range: [source.lastIndexOf("\n", end - 1) + 1, end],
  };
}

/** `range` is where the tracer saw it thrown. */
export function problemOf(error: unknown, source: string, program?: Program, range?: Range): Problem {
  if (error instanceof CompileError) return problemOfSyntax(error, source);
  if (error instanceof Mistake) return { text: error.message, range: error.range };
  if (!(error instanceof Error)) return { text: `Uncaught ${show(error, () => undefined)}`, range };
  // The other lines of the stack point into generated code.
  const trail = `${error.stack}`.split("\n").filter((line) => /^( {4}through |A finalizer threw)/.test(line));
  return {
    text: forReader([String(error), ...trail].join("\n"), source),
    range: range ?? rangeIn(source, error, program),
  };
}
