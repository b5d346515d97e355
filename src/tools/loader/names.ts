/* Finds the functions and classes that esbuild has renamed. Most files have none, and so need no parser. */
import { SourceMap as MapReader, type SourceMapPayload } from "node:module";
import { lazy } from "../project/lazy.js";
import { after, type Mapped } from "../project/map-comments.js";

interface Origin {
  /** The source from that place on. */
  readonly text: string;
  /** Whether a token starts at the offset, which otherwise may be in a string. */
  readonly isExact: boolean;
}

/** Leads from an offset in the output to the source. */
type OriginOf = (offset: number) => Origin | undefined;

const NAME = String.raw`(?:[\p{ID_Continue}$]|\\u[\da-fA-F]{4}|\\u\{[\da-fA-F]+\})+`;
const ANY_NAME = new RegExp(NAME, "gu");
const FIRST_NAME = new RegExp(`^${NAME}`, "u");
const NUMBERED_PRIVATE = new RegExp(String.raw`#${NAME}(?<=\d)(?!${NAME})`, "gu");
/** A name that a function may take, as esbuild prints it. */
const NAMING = new RegExp(
  String.raw`(?<=\b(?:function\*?|class) )${NAME}|(?<![\p{ID_Continue}$.\\])${NAME}(?= (?:\|\||&&|\?\?)?= (?:/\*.*?\*/ )*(?:(?:async|function|class)\b|\((?:.*=>|.*[{[(]$|$|_)))`,
  "gmu",
);
/** The shapes of the names that esbuild makes up. */
const MADE_UP = /^_|\d$|_default$/;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

/** `stripped` is what esbuild has made of `source`. */
export function withNamesOf(source: string, stripped: Mapped): Mapped {
  const originOf = originsIn(source, stripped);
  const code = withPrivateNames(source, stripped, originOf);
  const written = writtenNames(stripped, originOf);
  const restored = written.size > 0 ? lazy("./compiler.cjs").restoreNames(code, written) : undefined;
  return after({ code, map: stripped.map }, restored);
}

/** An inner class may use the private names of an outer one. They are padded, so that no place moves. */
function withPrivateNames(source: string, stripped: Mapped, originOf: OriginOf): string {
  // For these, esbuild makes up private names that may be the same as the user's.
  if (/\baccessor\s/.test(source)) return stripped.code;
  const [renamed, untraced] = [new Set<string>(), new Set<string>()];
  const code = stripped.code.replace(NUMBERED_PRIVATE, (printed, index: number) => {
    const origin = originOf(index);
    const isTraced = origin?.isExact && origin.text.startsWith("#");
    const word = isTraced ? `#${firstWord(origin.text.slice(1))}` : printed;
    if (!isTraced) untraced.add(printed);
    if (word === printed || word === unescaped(printed)) return printed;
    renamed.add(printed);
    return word.padEnd(printed.length);
  });
  // To miss one use would break the class.
  return [...renamed].some((name) => untraced.has(name)) ? stripped.code : code;
}

function writtenNames(stripped: Mapped, originOf: OriginOf): Map<number, string> {
  const written = new Map<number, string>();
  for (const { 0: printed, index } of stripped.code.matchAll(NAMING)) {
    const origin = MADE_UP.test(printed) ? originOf(index) : undefined;
    const name = origin && nameBefore(unescaped(printed), wordFor(unescaped(printed), origin.text));
    if (name !== undefined) written.set(index, name);
  }
  return written;
}

function originsIn(source: string, { code, map }: Mapped): OriginOf {
  let known: { reader: MapReader; lines: number[]; sourceLines: number[] } | undefined;
  return (offset) => {
    known ??= {
      reader: new MapReader(map as SourceMapPayload),
      lines: lineStarts(code),
      sourceLines: lineStarts(source),
    };
    const line = known.lines.findLastIndex((start) => start <= offset);
    const column = offset - known.lines[line];
    const entry = known.reader.findEntry(line, column);
    // esbuild's helpers have no source.
    if (!("generatedLine" in entry) || entry.generatedLine !== line) return undefined;
    const text = source.slice(known.sourceLines[entry.originalLine] + entry.originalColumn);
    return { text, isExact: entry.generatedColumn === column };
  };
}

function lineStarts(text: string): number[] {
  return [0, ...Array.from(text.matchAll(LINE_BREAK), (found) => found.index + found[0].length)];
}

/** In CommonJS, esbuild maps the name of a default export to the word `default`. */
function wordFor(printed: string, text: string): string {
  const word = firstWord(text);
  if (word !== "default") return word;
  const later = Array.from(text.matchAll(ANY_NAME), ([name]) => unescaped(name));
  const declared = later.filter((_, index) => ["function", "class"].includes(later[index - 1]));
  // A comment may stand between the keyword and the name.
  return declared.find((name) => stem(name) === stem(printed)) ?? (later.includes(printed) ? printed : word);
}

function firstWord(text: string): string {
  return unescaped(FIRST_NAME.exec(text)?.[0] ?? "");
}

function stem(name: string): string {
  return name.replace(/^_+|\d+$/g, "");
}

/** `word` stands at the place in the source that `printed` comes from. `undefined` if esbuild has kept it. */
function nameBefore(printed: string, word: string): string | undefined {
  if (printed === word) return undefined;
  if (word !== "" && stem(printed) === stem(word)) return word;
  return /_default\d*$/.test(printed) ? "default" : "";
}

function unescaped(name: string): string {
  return name.replace(/\\u(?:\{(\w+)\}|(\w{4}))/g, (_, long, short) =>
    String.fromCodePoint(parseInt(long ?? short, 16)),
  );
}
