/* What the command prints for an error that ends the program: its stack without our frames, and the line that it points at. */
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { YIELD_IN_A_CALLBACK } from "../../compiler/advice.js";
import { readSource } from "../project/read-source.js";

const PACKAGE = dirname(dirname(fileURLToPath(import.meta.url)));
/** Places in an error's trail are relative to this, whatever the program does later. */
const START = process.cwd();

const FRAME = /^(\s+(?:at|through) )(?:(.*?) \((.*)\)|(.*?))((?:, \d+ times)?(?: \{|,)?)$/;
const LINES_AROUND = 2;

interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function tidyReport(error: unknown): string {
  if (!(error instanceof Error)) return `Uncaught ${inspect(error)}`;
  const lines: string[] = [];
  const seen = new Set<string>();
  let frame = "";
  for (const line of inspect(error).split("\n")) {
    const [, lead, name, inBrackets, alone, end] = FRAME.exec(line) ?? [];
    const place = placeIn(inBrackets ?? alone ?? "");
    const isEngines = lead?.endsWith("at ");
    if (lead === undefined) {
      // Another error starts here: a cause, or one that a finalizer has replaced.
      seen.clear();
      if (!/^\s+\.\.\. \d+ lines matching/.test(line)) lines.push(line);
    } else if (place === undefined || isOurs(place)) {
      lines.push(...(isEngines ? [] : [line]));
      if (isEngines && end) lines[lines.length - 1] += end;
    } else {
      frame ||= codeFrame(place);
      const shown = `${shortPath(place.file)}:${place.line}:${place.column}`;
      // The engine and the trail both know the functions that were on the JavaScript stack.
      const own = name?.replace(/^Computation\.|^\$+[a-z]\d*$|\$+\d+$|^<anonymous>$/g, "");
      const key = `${place.file}:${place.line}:${own}`;
      if (!(isEngines && seen.has(key))) lines.push(`${lead}${own ? `${own} (${shown})` : shown}${end}`);
      else if (end) lines[lines.length - 1] += end;
      if (!isEngines) seen.add(key);
    }
  }
  // Outside strict mode, `yield* m` in a plain function is a product of two variables.
  if (error.message === "yield is not defined") lines[0] += `. ${YIELD_IN_A_CALLBACK}`;
  return frame + lines.join("\n");
}

function placeIn(text: string): Place | undefined {
  const [, name, line, column] = /^(?:async )?(.+):(\d+):(\d+)$/.exec(text) ?? [];
  if (name === undefined || name.startsWith("node:") || name.startsWith("eval at ")) return undefined;
  return {
    file: name.startsWith("file:") ? fileURLToPath(name) : resolve(START, name),
    line: Number(line),
    column: Number(column),
  };
}

function isOurs({ file }: Place): boolean {
  return ["dist", "src"].some((folder) => file.startsWith(resolve(PACKAGE, folder) + sep));
}

function shortPath(file: string): string {
  const path = relative(START, file);
  return isAbsolute(path) || path.startsWith("..") ? file : path;
}

/** Empty if the file cannot be read. */
function codeFrame({ file, line, column }: Place): string {
  let source;
  try {
    source = readSource(file)
      .replace(/^\uFEFF/, "")
      .trimEnd()
      .split(/\r\n|[\n\r\u2028\u2029]/);
  } catch {
    return "";
  }
  if (line > source.length) return "";
  const [first, last] = [Math.max(line - LINES_AROUND, 1), Math.min(line + LINES_AROUND, source.length)];
  const width = `${last}`.length;
  const rows = source.slice(first - 1, last).flatMap((text, index) => {
    const number = first + index;
    const row = `${number === line ? ">" : " "} ${`${number}`.padStart(width)} | ${text}`.trimEnd();
    return number === line
      ? [row, `  ${" ".repeat(width)} | ${text.slice(0, column - 1).replace(/[^\t]/g, " ")}^`]
      : [row];
  });
  return `${shortPath(file)}:${line}:${column}\n${rows.join("\n")}\n\n`;
}
