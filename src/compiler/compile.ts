import * as t from "@babel/types";
import remapping from "@jridgewell/remapping";
import { findBodies, type Verdicts } from "./analysis/bodies.js";
import { compileHandlers, NO_HANDLERS } from "./clauses/handlers.js";
import { ConstantCopies } from "./lowering/constant-copies.js";
import { Coverage, unmapNewCode } from "./lowering/coverage.js";
import { finishForDebugger } from "./lowering/debugging.js";
import { CompileError, positionIn } from "./errors.js";
import { importHelpers } from "./helper-imports.js";
import { readsOfFileConstants } from "./analysis/file-constants.js";
import { Marks } from "./analysis/marks.js";
import { Makers } from "./analysis/makers.js";
import type { ReadModule } from "./read-module.js";
import { Names } from "./names.js";
import { planBodies } from "./analysis/plans.js";
import { PASSES } from "./passes/index.js";
import type { Pass } from "./passes/pass.js";
import { parseFile, type Parsed } from "./parse.js";
import { droppedResults } from "./dropped.js";
import { noteOrigins, type Origins } from "./origins.js";
import { atOrigin, labelOf, originsIn } from "./places.js";
import { wrap } from "./wrapping.js";
import { splice, type Edit } from "./splice.js";
import { noteRefusal, redirectUses } from "./lowering/redirection.js";
import { compileBody } from "./lowering/step-function.js";
import { endOf, startOf } from "./syntax.js";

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
  /** The modules to take `gen` and `fn` from besides `eff-vm`, for those that `readModule` cannot follow. */
  readonly modules?: readonly (string | RegExp)[];
  /** Lets the compiler follow re-exports of `gen` and `fn`. It is asked only for imports that are given a generator. */
  readonly readModule?: ReadModule;
  /** What the output imports its helpers from, if not `eff-vm/runtime/v2`. Any other module has to be that of v1. */
  readonly runtime?: string;
  /** The map of `source`, if another tool made it. The new map, and all places, then lead back to that tool's input. */
  readonly inputMap?: SourceMap;
  /** @internal Stands in for `inputMap` in places, but not in the new map. */
  readonly origins?: Origins;
  /** Leaves what cannot be compiled as it is, instead of throwing a `CompileError`. */
  readonly lenient?: boolean;
  /** Says that the file is an ES module, though it may have no `import` or `export` to show it. */
  readonly isModule?: boolean;
  /** Emits slower code, whose V8 coverage is that of the source. */
  readonly coverage?: boolean;
  /** False leaves out the places that traces and error chains show, so that a library's work is put down to its caller. */
  readonly positions?: boolean;
  /** What those places call the file. The default is its name, without its folders. */
  readonly label?: string;
  /** Emits code that warns of an `Eff` that is dropped, and of an object that branches share. It needs positions. */
  readonly warnings?: boolean;
  /** Emits slower code, in which a debugger shows the variables of the source. `coverage` overrules it. */
  readonly debug?: boolean;
  /** False leaves native each generator that native code can see, and emits only what the run time of any release has. */
  readonly marks?: boolean;
  /** Told where each generator function that is compiled starts, as an offset in `source`. */
  readonly onCompiled?: (offset: number) => void;
  /** @internal Told if the stack ran out, in which case another attempt may give another result. */
  readonly onOverflow?: () => void;
}

export interface Compiled {
  /** Still TypeScript, if the source was. */
  readonly code: string;
  /** `null` if there was nothing to compile, and `code` is the source. */
  readonly map: SourceMap | null;
}

const [V1, V2] = ["eff-vm/runtime/v1", "eff-vm/runtime/v2"];
const HANDLER = /\b(handle|handleWith|interpret)\b/;

/**
 * Compiles each generator function of `source` that may run effects, so that it can be resumed many times, and the
 * clauses of its handlers, so that they run faster.
 */
export function compile(source: string, options: CompileOptions = {}): Compiled {
  return compileWith(source, { ...options, isInspected: false });
}

/** See inspection.ts. */
type AllOptions = CompileOptions & { readonly isInspected: boolean };

/**
 * The specs leave out some of the `passes`, to show that the rest do not depend on them.
 * @internal Its declaration would need the types of Babel, which users do not have.
 */
export function compileWith(source: string, options: AllOptions, passes: readonly Pass[] = PASSES): Compiled {
  const { filename = "input.ts", modules = [], readModule, inputMap } = options;
  if (typeof source !== "string") throw new TypeError("compile needs the source as a string.");
  const unchanged = { code: source, map: null };
  const namesUs = modules.length > 0 || source.includes("eff-vm");
  // A generator that runs effects has a `yield*`, be it a method or in a file that never names this package.
  const delegates = /\byield\s*[*/]/.test(source);
  const hasFunctionStar = /function\b\s*[*/]/.test(source);
  if (!delegates && !((hasFunctionStar || HANDLER.test(source)) && (namesUs || readModule))) return unchanged;
  const lenient = options.lenient || !namesUs || !hasFunctionStar;

  // Editors and engines do not count a byte-order mark as a column, and no engine takes one before a shebang.
  const text = source.replace(/^\uFEFF/, "");
  const mark = text === source || text.startsWith("#!") ? "" : "\uFEFF";
  const origins = options.origins ?? (inputMap && originsIn(inputMap, options.label));
  try {
    const edits = transform(text, filename, { ...options, lenient, passes, origins });
    if (edits.length === 0) return unchanged;
    const { code, map } = splice(text, filename, edits);
    return {
      code: mark + code,
      map: plainMap(inputMap ? remapping([JSON.stringify(map), JSON.stringify(inputMap)], () => null) : map),
    };
  } catch (error) {
    if (isStackOverflow(error)) options.onOverflow?.();
    const isOurs = error instanceof CompileError || isStackOverflow(error);
    if (isOurs && lenient) return unchanged;
    if (error instanceof CompileError) throw error.file === filename ? atOrigin(error, origins) : error;
    if (!isStackOverflow(error)) throw error;
    throw new CompileError(
      "The code is nested too deeply to compile. Split its longest expression.",
      filename,
      1,
      1,
    );
  }
}

/** SpiderMonkey has a class of its own for it. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError || (error instanceof Error && error.name === "InternalError");
}

function plainMap(map: object): SourceMap {
  const { version, sources, sourcesContent, names, mappings } = JSON.parse(JSON.stringify(map));
  return { version, sources, sourcesContent, names, mappings };
}

type Job = AllOptions & { readonly passes: readonly Pass[] };

/** A generator that is refused, but need not be compiled, is left out of the next attempt. */
function transform(text: string, filename: string, options: Job): Edit[] {
  const { modules = [], readModule, lenient } = options;
  const hasMakers = (specifier: string): boolean =>
    modules.some((module) =>
      typeof module === "string" ? module === specifier : specifier.search(module) >= 0,
    );
  const makers = new Makers(filename, hasMakers, readModule);
  const verdicts: Verdicts = { optional: new Set(), refused: new Map(), spans: new Map() };
  for (;;) {
    try {
      return attempt(parseFile(text, filename), text, filename, makers, verdicts, options);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const at = positionIn(text, error);
      const around = [...verdicts.spans].filter(([start, end]) => start <= at && at < end);
      const start = Math.max(...around.map(([each]) => each));
      if (around.length === 0 || !(lenient || verdicts.optional.has(start))) throw error;
      const { file, line, column, reason } = atOrigin(error, options.origins);
      verdicts.refused.set(start, `${labelOf(file || filename)}:${line}:${column}: ${reason}`);
      verdicts.spans.clear();
    }
  }
}

function attempt(
  { file, objections }: Parsed,
  text: string,
  filename: string,
  makers: Makers,
  verdicts: Verdicts,
  options: Job,
): Edit[] {
  if (options.origins) noteOrigins(file, options.origins);
  const names = new Names(file, text);
  const firstStatementAt = startOf(file.program.body[0] ?? file);
  const last = { ...(file.program.body.at(-1) ?? file) };
  const isModule = (options.isModule || file.program.sourceType === "module") && !/\.cjs$/.test(filename);
  // Coverage has to count each function of the source once.
  const { runtime = options.coverage ? V1 : V2 } = options;
  const isDirect = runtime === V2 && !options.coverage;
  // No release has the helpers that it needs.
  const isDebug = !!options.debug && isDirect && options.marks !== false;
  const label = options.positions === false ? null : (options.label ?? labelOf(filename));
  const isRefused = (generator: t.Node): boolean => verdicts.refused.has(startOf(generator));
  // A script that can neither import nor export has no use for marks, and perhaps no way to load the helpers.
  const hasMarks = options.marks !== false && (isModule || /\b(require|exports)\b/.test(text));
  const { wrappings, controls } =
    isDirect && !isDebug && HANDLER.test(text) && (isModule || /\brequire\b/.test(text))
      ? compileHandlers(file, { makers, isRefused }, options.passes, names, label, hasMarks)
      : NO_HANDLERS;
  const marks = hasMarks ? new Marks(names, !!options.coverage || isDebug) : null;
  const { bodies, refusedUses, edits } = findBodies(file, makers, marks, verdicts, wrappings);
  if (edits.length === 0) return [];
  const objection = objections.find(({ at }) =>
    bodies.some(({ node }) => startOf(node) <= at && at < endOf(node)),
  );
  if (objection) throw objection.error;
  const hasWarnings = !!options.warnings && isDirect && label !== null;
  if (hasWarnings) edits.push(...wrap(file, edits, names, droppedResults(file, label, wrappings)));

  const { isInspected } = options;
  // Code for v1 has none of the helpers that the passes call for.
  const passes = isDirect && !isDebug ? options.passes : [];
  const constants = isDirect ? readsOfFileConstants(file) : new Map();
  const plans = planBodies(file, bodies, names, { isInspected, isDebug }, hasWarnings, isDirect && hasMarks);
  for (const pass of passes) pass.overBodies?.({ plans, constants, controls, isInspected, hasMarks });

  redirectUses(plans, names, isDirect, isDebug);
  for (const use of refusedUses)
    noteRefusal(use, verdicts.refused.get(startOf(use.generator.node)) ?? "", names);
  const coverage = options.coverage ? new Coverage(names) : null;
  const constantCopies = new ConstantCopies(names);
  const settings = { coverage, isDirect, label, hasWarnings, isInspected, isDebug, constantCopies };
  const viewScopes = plans.flatMap((plan) => compileBody(plan, names, settings));
  if (isDebug)
    finishForDebugger(
      bodies.map(({ node }) => node),
      viewScopes,
      names,
    );
  for (const { node } of bodies) options.onCompiled?.(startOf(node));

  const insertion = (node: t.Node, at: number): Edit => ({ node, start: at, end: at });
  const forCoverage = coverage
    ? [insertion(coverage.start(), firstStatementAt), insertion(coverage.report(last), endOf(last))]
    : [];
  const forWarnings =
    hasWarnings && marks?.changed.size
      ? [insertion(t.expressionStatement(names.call("watchReruns")), firstStatementAt)]
      : [];
  const imports = importHelpers(file, [...edits, ...forCoverage, ...forWarnings], names, runtime, isModule);
  const all = [
    ...imports.map((node) => insertion(node, firstStatementAt)),
    ...forWarnings,
    ...constantCopies.declarations(),
    ...edits,
    ...forCoverage,
  ];
  if (coverage) for (const { node } of all) if (node) unmapNewCode(node);
  return [...all, ...staleMapComments(file, edits)];
}

/** The old map's comment would point at the wrong code. */
function staleMapComments({ comments }: t.File, edits: Edit[]): Edit[] {
  const { value = "", start = 0, end = 0 } = comments?.at(-1) ?? {};
  const isStale = /^[#@] sourceMappingURL=/.test(value) && edits.every((edit) => edit.end <= start);
  return isStale ? [{ node: null, start, end }] : [];
}
