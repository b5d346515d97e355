/* Finds the functions and classes that esbuild has renamed. Most files have none, and so need no parser. */
import { SourceMap as MapReader, type SourceMapPayload } from "node:module";
import type { SourceMap } from "../../compiler/compile.js";
import { lazy } from "../project/lazy.js";
import { composed } from "../project/map-comments.js";

export interface Mapped {
  readonly code: string;
  readonly map: SourceMap;
}

const NAME = String.raw`(?:[\p{ID_Continue}$]|\\u[\da-fA-F]{4}|\\u\{[\da-fA-F]+\})+`;
/** A name that a function may take, as esbuild prints it. */
const NAMING = new RegExp(
  String.raw`(?<=\b(?:function\*?|class) )${NAME}|(?<![\p{ID_Continue}$.\\])${NAME}(?= (?:\|\||&&|\?\?)?= (?:/\*.*?\*/ )*(?:(?:async|function|class)\b|\((?:.*=>|.*[{[(]$|$|_)))`,
  "gmu",
);
/** The shapes of the names that esbuild makes up. */
const MADE_UP = /^_|\d$|_default$/;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

/** `stripped` is what esbuild has made of `source`. */
export function withNamesOf(source: string, stripped: Mapped): Mapped {
  const written = writtenNames(source, stripped);
  const restored = written.size > 0 && lazy("./compiler.cjs").restoreNames(stripped.code, written);
  return restored
    ? { code: restored.code, map: composed(restored.map as SourceMap, stripped.map) }
    : stripped;
}

function writtenNames(source: string, { code, map }: Mapped): Map<number, string> {
  const written = new Map<number, string>();
  const sourceLines = source.split(LINE_BREAK);
  let reader: MapReader | undefined;
  let [line, lineStart] = [0, 0];
  const breaks = new RegExp(LINE_BREAK, "g");
  let next = breaks.exec(code);
  for (const { 0: printed, index } of code.matchAll(NAMING)) {
    if (!MADE_UP.test(printed)) continue;
    for (; next !== null && next.index < index; next = breaks.exec(code))
      [line, lineStart] = [line + 1, breaks.lastIndex];
    reader ??= new MapReader(map as SourceMapPayload);
    const entry = reader.findEntry(line, index - lineStart);
    // esbuild's helpers have no source.
    if (!("generatedLine" in entry) || entry.generatedLine !== line) continue;
    const rest = sourceLines[entry.originalLine]?.slice(entry.originalColumn) ?? "";
    const name = nameBefore(unescaped(printed), unescaped(new RegExp(`^${NAME}`, "u").exec(rest)?.[0] ?? ""));
    if (name !== undefined) written.set(index, name);
  }
  return written;
}

/** `word` stands at the place in the source that `printed` comes from. `undefined` if esbuild has kept it. */
function nameBefore(printed: string, word: string): string | undefined {
  if (printed === word) return undefined;
  const stem = (name: string): string => name.replace(/^_+|\d+$/g, "");
  if (word !== "" && stem(printed) === stem(word)) return word;
  return /_default\d*$/.test(printed) ? "default" : "";
}

function unescaped(name: string): string {
  return name.replace(/\\u(?:\{(\w+)\}|(\w{4}))/g, (_, long, short) =>
    String.fromCodePoint(parseInt(long ?? short, 16)),
  );
}
