/*
 * A link carries its program in the fragment, which browsers send to no server: the UTF-8 of the source, in URL-safe
 * base 64. People keep links, so a new format gets a new number and all of these must still open.
 *
 *   #v1/DATA
 *   #v2/STEP/DATA
 *   #v3/LENGTH/STEP/PROGRAM/DATA    LENGTH counts the characters after its slash. STEP and PROGRAM may be empty.
 */
export interface Link {
  readonly source: string;
  /** Counted from 1. */
  readonly step?: number;
  /** The name of the program of the course that this is a version of. */
  readonly program?: string;
}

export function fragmentFor({ source, step, program }: Link): string {
  const binary = Array.from(new TextEncoder().encode(source), (byte) => String.fromCharCode(byte)).join("");
  const data = btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const rest = `${step ?? ""}/${program ?? ""}/${data}`;
  return `#v3/${rest.length}/${rest}`;
}

const DAMAGED = { problem: "This link is damaged. Perhaps only a part of it was copied." };
const CUT_SHORT = { problem: "This link was cut short: only a part of it was copied. Ask for it again." };

const FORMATS = new Map([
  ["v1", /^(?<data>.*)$/],
  ["v2", /^(?<step>[1-9]\d*)\/(?<data>.*)$/],
  // The punctuation of a sentence often sticks to the end of a link.
  ["v3", /^(?<length>\d+)\/(?<counted>(?<step>[1-9]\d*)?\/(?<program>.*)\/(?<data>[\w-]*))[.,;:!?)]*$/],
]);

function isCutShort(rest: string): boolean {
  const [, length, counted] = /^(\d+)\/(.*)$/.exec(rest) ?? [];
  return length === undefined ? /^\d*$/.test(rest) : counted.length < Number(length);
}

/** `null` if the fragment is no program's. */
export function readFragment(fragment: string): Link | { readonly problem: string } | null {
  if (/^#v\d*$/.test(fragment)) return CUT_SHORT;
  const [, version, rest] = /^#(v\d+)\/(.*)$/.exec(fragment) ?? [];
  if (version === undefined) return null;
  const format = FORMATS.get(version);
  if (format === undefined)
    return { problem: `This link has the format ${version}, which needs a newer playground.` };
  if (version === "v3" && isCutShort(rest)) return CUT_SHORT;
  const { length, counted, step, program, data } = format.exec(rest)?.groups ?? {};
  if (data === undefined || (length !== undefined && counted.length !== Number(length))) return DAMAGED;
  try {
    const binary = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return {
      // As the editor will have it.
      source: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })
        .decode(bytes)
        .replace(/\r\n?/g, "\n"),
      program: program || undefined,
      step: step ? Number(step) : undefined,
    };
  } catch {
    return DAMAGED;
  }
}
