/* The file that "Export" writes and "Import" reads. People keep these, so a new format gets a new version. */
import { isOwnRecord, ownPrograms, programNamed, recordOf, type OwnRecord } from "./programs.js";
import { load, namesUnder } from "./storage.js";

const FORMAT = "eff-vm playground work";
const VERSION = 1;
/** More than the UTF-8 of all that a browser will store. */
const MAX_MEGABYTES = 20;

export interface SavedProgram {
  readonly name: string;
  /** Left out for a program of the course. */
  readonly own?: OwnRecord;
  /** Left out if the program is as it began. */
  readonly edit?: string;
  /** What its last Reset took away. */
  readonly discarded?: string;
}

export interface Work {
  readonly programs: readonly SavedProgram[];
  /** The names of the pages that have a tick. */
  readonly solved: readonly string[];
}

export function writeWork(): string {
  const names = [
    ...ownPrograms().map(({ name }) => name),
    ...namesUnder("edit/"),
    ...namesUnder("discarded/"),
  ];
  const programs = [...new Set(names)].map((name): SavedProgram => {
    const program = programNamed(name);
    return {
      name,
      own: program?.isOwn ? recordOf(program) : undefined,
      edit: load(`edit/${name}`) ?? undefined,
      discarded: load(`discarded/${name}`) ?? undefined,
    };
  });
  const file = { format: FORMAT, version: VERSION, programs, solved: namesUnder("solved/") };
  return `${JSON.stringify(file, null, 2)}\n`;
}

function isString(value: unknown): value is string {
  return typeof value === "string";
}

/** A field of another name is a damaged one, whose text would be dropped in silence. */
function isSavedProgram(value: unknown): value is SavedProgram {
  const { name, own, edit = "", discarded = "", ...others }: Record<string, unknown> = Object(value);
  return (
    [name, edit, discarded].every(isString) &&
    name !== "" &&
    (own === undefined || isOwnRecord(own)) &&
    Object.keys(others).length === 0
  );
}

/** Some Windows tools save text again as UTF-16, which they mark. */
function decode(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

function damaged(cause: string): { readonly problem: string } {
  return { problem: `It is damaged: ${cause}.` };
}

export async function readWork(file: Blob): Promise<Work | { readonly problem: string }> {
  if (file.size > MAX_MEGABYTES * 2 ** 20)
    return { problem: `It is over ${MAX_MEGABYTES} MB, which is too large to be exported work.` };
  let parsed: unknown;
  try {
    parsed = JSON.parse(decode(new Uint8Array(await file.arrayBuffer())));
  } catch {
    return { problem: "It is not whole JSON, so it is damaged, or is not a file that Export wrote." };
  }
  const { format, version, programs, solved }: Record<string, unknown> = Object(parsed);
  if (format !== FORMAT) return { problem: "It is not a file that Export wrote." };
  if (typeof version === "number" && version > VERSION)
    return { problem: `It has version ${version}, which needs a newer playground.` };
  if (version !== VERSION) return damaged("its version is not a known number");
  if (!Array.isArray(solved) || !solved.every(isString)) return damaged("its list of ticks cannot be read");
  if (!Array.isArray(programs)) return damaged("it has no list of programs");
  const unread = programs.findIndex((each) => !isSavedProgram(each));
  if (!programs.every(isSavedProgram)) return damaged(`program ${unread + 1} cannot be read`);
  if (new Set(programs.map(({ name }) => name)).size < programs.length)
    return damaged("two programs have the same name");
  return { programs, solved };
}
