import type * as t from "@babel/types";
import { generate } from "./babel.js";
import { findBodies } from "./bodies.js";
import { CompileError } from "./errors.js";
import { limitIndentation } from "./indentation.js";
import { Names } from "./names.js";
import { findOccurrences } from "./occurrences.js";
import { parseFile } from "./parse.js";
import { compileBody } from "./step-function.js";
import { surveyBody } from "./survey.js";
import { startOf } from "./syntax.js";
import { placeVariables } from "./variables.js";

/** A source map, version 3. */
export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

export interface CompileOptions {
  /** Names the file in errors and in the map. Its extension says whether it is TypeScript, the default, or JSX. */
  readonly filename?: string;
  /** The modules to take `gen` and `fn` from besides `eff-vm`, such as one of yours that exports them again. */
  readonly modules?: readonly (string | RegExp)[];
  /** What the output imports its helpers from, if not `eff-vm/runtime/v1`. */
  readonly runtime?: string;
  /** The map of `source`, if another tool made it. The new map then leads back to that tool's input. */
  readonly inputMap?: SourceMap;
}

export interface Compiled {
  /** Still TypeScript, if the source was. */
  readonly code: string;
  /** `null` if there was nothing to compile, and `code` is the source. */
  readonly map: SourceMap | null;
}

/** Compiles each generator function that `source` gives to `gen` or `fn`, so that it can be resumed many times. */
export function compile(source: string, options: CompileOptions = {}): Compiled {
  const { filename = "input.ts", modules = [], runtime = "eff-vm/runtime/v1", inputMap } = options;
  if (typeof source !== "string") throw new TypeError("compile needs the source as a string.");
  const unchanged = { code: source, map: null };
  if (!/function\b[\s/]*[*/]/.test(source) || (modules.length === 0 && !source.includes("eff-vm")))
    return unchanged;
  const isOurs = (specifier: string): boolean =>
    ["eff-vm", ...modules].some((module) =>
      typeof module === "string" ? module === specifier : specifier.search(module) >= 0,
    );

  // Editors and engines do not count a byte-order mark as a column.
  const text = source.replace(/^\uFEFF/, "");
  try {
    const file = parseFile(text, filename);
    if (!transform(file, isOurs, runtime, filename)) return unchanged;
    limitIndentation(file);
    const printing = {
      sourceMaps: true,
      sourceFileName: filename,
      inputSourceMap: inputMap,
      compact: false,
      shouldPrintComment,
    };
    const { code, map } = generate(file, printing, text);
    return { code, map };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new CompileError(
      "The code is nested too deeply to compile. Split its longest expression.",
      filename,
      1,
      1,
    );
  }
}

/** The old map's comment would point at the wrong code. */
function shouldPrintComment(comment: string): boolean {
  return !/^[#@] sourceMappingURL=/.test(comment);
}

function transform(
  file: t.File,
  isOurs: (specifier: string) => boolean,
  runtime: string,
  filename: string,
): boolean {
  // Outermost first: a body sees those nested in it as they were written.
  const bodies = findBodies(file, isOurs).sort((a, b) => startOf(a.node) - startOf(b.node));
  if (bodies.length === 0) return false;
  const names = new Names(file);
  const occurrences = findOccurrences(
    file,
    bodies.map(({ node }) => node),
  );
  const planned = bodies.map((body) => {
    const survey = surveyBody(body, names);
    return {
      body,
      survey,
      variables: placeVariables(body, survey, occurrences.get(body.node) ?? new Map(), names),
    };
  });
  for (const { body, survey, variables } of planned) compileBody(body, survey, variables, names);
  const isModule = file.program.sourceType === "module" && !/\.cjs$/.test(filename);
  file.program.body.unshift(names.importHelpers(runtime, isModule));
  return true;
}
