/* Puts printed code into the source, whose other text stays as it is, and makes the map of the whole. */
import * as t from "@babel/types";
import {
  addSegment,
  GenMapping,
  setSourceContent,
  toEncodedMap,
  type DecodedSourceMap,
} from "@jridgewell/gen-mapping";
import { generate } from "./babel.js";
import { limitIndentation } from "./indentation.js";

/** `node` takes the place of the source from `start` up to `end`. */
export interface Edit {
  readonly node: t.Node | null;
  readonly start: number;
  readonly end: number;
  /** Punctuation round the node. */
  readonly before?: string;
  readonly after?: string;
}

export function replacing(start: number, end: number, text: string): Edit {
  return { node: null, start, end, before: text };
}

/** Babel's types leave the decoded map out. */
type Printed = { readonly code: string; readonly decodedMap?: DecodedSourceMap };

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;
const TOKEN = /[\p{ID_Continue}$]+|\S/gu;

class Position {
  line = 0;
  column = 0;

  pass(text: string): void {
    const lines = text.split(LINE_BREAK);
    this.line += lines.length - 1;
    this.column = (lines.length > 1 ? 0 : this.column) + lines[lines.length - 1].length;
  }
}

export function splice(
  source: string,
  filename: string,
  edits: readonly Edit[],
): { code: string; map: ReturnType<typeof toEncodedMap> } {
  const map = new GenMapping();
  setSourceContent(map, filename, source);
  const [read, written] = [new Position(), new Position()];
  const parts: string[] = [];
  let copiedUpTo = 0;

  function write(text: string): void {
    parts.push(text);
    written.pass(text);
  }

  function copyUpTo(end: number): void {
    const text = source.slice(copiedUpTo, end);
    text.split(LINE_BREAK).forEach((line, down) => {
      const [from, to] = down === 0 ? [read.column, written.column] : [0, 0];
      for (const { index } of line.matchAll(TOKEN))
        addSegment(map, written.line + down, to + index, filename, read.line + down, from + index);
    });
    write(text);
    read.pass(text);
  }

  function print(node: t.Node): void {
    limitIndentation(node);
    const options = { sourceMaps: true, sourceFileName: filename, compact: false };
    // The comments round it are in the text that stays.
    const { code, decodedMap }: Printed = generate(t.removeComments(node), options, source);
    decodedMap?.mappings.forEach((segments, down) => {
      const [line, shift] = [written.line + down, down === 0 ? written.column : 0];
      for (const segment of segments) {
        if (segment.length === 1) addSegment(map, line, shift + segment[0]);
        else addSegment(map, line, shift + segment[0], filename, segment[2], segment[3]);
      }
    });
    write(code);
  }

  for (const { node, start, end, before = "", after = "" } of edits.toSorted(
    (a, b) => a.start - b.start || a.end - b.end,
  )) {
    copyUpTo(start);
    // A space ends a word.
    if (node && /[\w$]/.test(source[start - 1] ?? "")) write(" ");
    write(before);
    if (node) print(node);
    write(after);
    read.pass(source.slice(start, end));
    copiedUpTo = end;
  }
  copyUpTo(source.length);
  return { code: parts.join(""), map: toEncodedMap(map) };
}
