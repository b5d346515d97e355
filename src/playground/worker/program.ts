/* A program made ready to run, and the ways from the places that running code reports back to its source. */
import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { transform } from "sucrase";
import { compile, compileWith } from "../../compiler/compile.js";
import { positionIn, type CompileError } from "../../compiler/errors.js";
import { parseFile, type Parsed } from "../../compiler/parse.js";
import type { Range } from "../messages.js";
import { importsOf, type Import } from "./imports.js";
import { FILE, HOOKS, mark, type Marked, type Site } from "./marking.js";

/** What the engine's stacks call the code. */
const SCRIPT = "compiled-program.js";
const IN_STACK = /compiled-program\.js:(\d+):(\d+)/;
const PLACE = /program\.ts:(\d+):(\d+)/;

export class Program {
  readonly imports: readonly Import[];
  private readonly marked: Marked;
  private readonly lineStarts: number[];
  private readonly code: string;
  private readonly codeLines: string[];
  /** From the code that runs to the marked source, a step at a time. */
  private readonly maps: TraceMap[];
  private readonly places = new Map<string, Site | undefined>();

  /** Throws a `CompileError` at its place in `source`. */
  constructor(private readonly source: string) {
    const file = parseWhole(source);
    this.imports = importsOf(file);
    this.marked = mark(source, file);
    const { text } = this.marked;
    this.lineStarts = lineStartsOf(text);
    const compiled = compileWith(text, { filename: FILE, warnings: true, isInspected: true });
    const { code, sourceMap } = transform(compiled.code, {
      transforms: ["typescript", "imports"],
      disableESTransforms: true,
      filePath: FILE,
      sourceMapOptions: { compiledFilename: SCRIPT },
    });
    this.code = code;
    this.codeLines = code.split("\n");
    this.maps = [sourceMap, compiled.map].flatMap((map) => (map ? new TraceMap(JSON.stringify(map)) : []));
  }

  get sites(): readonly Site[] {
    return this.marked.sites;
  }

  /** `globals` are in scope for it. */
  async run(hooks: object, globals: Record<string, unknown>): Promise<void> {
    const scope = { ...globals, exports: {}, [HOOKS]: hooks };
    // The code starts a line of its own, so only its lines are shifted. In its block, it may declare a global's name.
    const script = `(async (${Object.keys(scope)}) => { "use strict"; {\n${this.code}\n}})\n//# sourceURL=${SCRIPT}`;
    await (0, eval)(script)(...Object.values(scope));
  }

  /** What a hook gives the tracer as the position of the site `number`. */
  whereOf(number: number): string {
    return `${FILE}:${this.sites[number].line}:0 #${number}`;
  }

  /** `where` is from the compiler or from `whereOf`. */
  siteAt(where: string | undefined): Site | undefined {
    if (where === undefined) return undefined;
    if (!this.places.has(where)) {
      const number = / #(\d+)/.exec(where)?.[1];
      const start = this.marked.toSource(this.markedOffsetAt(where));
      const site = number ? this.sites[Number(number)] : this.marked.yields.get(start);
      this.places.set(
        where,
        site ?? (PLACE.test(where) ? { range: this.restOfLine(start), line: 0 } : undefined),
      );
    }
    return this.places.get(where);
  }

  markedOffsetAt(where: string): number {
    const [, line = 1, column = 1] = PLACE.exec(where) ?? [];
    return this.lineStarts[Number(line) - 1] + Number(column) - 1;
  }

  toSource(markedOffset: number): number {
    return this.marked.toSource(markedOffset);
  }

  /** The place of a frame of the engine's stack, if that is the program's. */
  rangeOfFrame(frame: string): Range | undefined {
    const found = IN_STACK.exec(frame);
    if (found === null) return undefined;
    const [line, column] = [Math.max(Number(found[1]) - 1, 1), Number(found[2]) - 1];
    const start = this.firstOwnWord(line, column) ?? this.offsetOfCode(line, column);
    return start === undefined ? undefined : this.restOfLine(start);
  }

  /**
   * V8 may name only the start of a statement. If the compiler has written that, as in `$f = nope`, the map has an earlier
   * place for it, so this finds the first word of the statement that is the program's.
   */
  private firstOwnWord(line: number, column: number): number | undefined {
    const text = this.codeLines[line - 1] ?? "";
    if (text.search(/\S/) !== column) return undefined;
    for (const { 0: word, index } of text.matchAll(/[\p{ID_Continue}$]+/gu)) {
      const start = this.offsetOfCode(line, index);
      if (start !== undefined && this.source.startsWith(word, start)) return start;
    }
    return undefined;
  }

  /** From a place in the code that runs to an offset in the source. */
  private offsetOfCode(codeLine: number, codeColumn: number): number | undefined {
    let place = { line: codeLine, column: codeColumn };
    for (const map of this.maps) {
      const before = originalPositionFor(map, place);
      // A helper at the start of a line has no place of its own.
      const { line, column } =
        before.line === null ? originalPositionFor(map, { ...place, bias: LEAST_UPPER_BOUND }) : before;
      if (line === null) return undefined;
      place = { line, column };
    }
    return this.toSource(this.lineStarts[place.line - 1] + place.column);
  }

  private restOfLine(start: number): Range {
    return restOfLine(this.source, start);
  }
}

/** Throws a `CompileError` for anything in `source` that does not parse or compile. */
export function parseWhole(source: string): Parsed["file"] {
  const { file, objections } = parseFile(source, FILE);
  if (objections.length > 0) throw objections[0].error;
  // Only for its errors: those of the marked text would have other columns.
  compile(source, { filename: FILE });
  return file;
}

export function lineAt(source: string, offset: number): number {
  return lineStartsOf(source.slice(0, offset)).length;
}

function lineStartsOf(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\r\n|[\n\r\u2028\u2029]/g), (end) => end.index + end[0].length)];
}

function restOfLine(source: string, start: number): Range {
  return [start, start + (/^.*/.exec(source.slice(start))?.[0].length ?? 0)];
}

export function rangeOfMistake(error: CompileError, source: string): Range {
  return restOfLine(source, positionIn(source, error));
}

/**
 * `text` in the terms of `source`. Columns count in the marked source, so only the line is of use to a reader. The lines
 * after those of `source` are an exercise's checks, and Sucrase has put a variable before each imported name.
 */
export function forReader(text: string, source: string): string {
  const lastLine = lineAt(source, source.length);
  return text
    .replace(new RegExp(PLACE, "g"), (_, line) => (Number(line) <= lastLine ? `line ${line}` : "the checks"))
    .replace(/\b_(effvm|control|concurrent|process|trace)\d*\.(?=\w)/g, "");
}
