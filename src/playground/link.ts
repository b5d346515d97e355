/*
 * A link carries its program in the fragment, which browsers send to no server: the UTF-8 of the source, in URL-safe
 * base 64. That comes after `#v1/`, or after `#v2/`, the number of a step and `/`. People keep links, so a new format
 * gets a new number and these must still open.
 */
export interface Link {
  readonly source: string;
  /** Counted from 1. */
  readonly step?: number;
}

export function fragmentFor({ source, step }: Link): string {
  const binary = Array.from(new TextEncoder().encode(source), (byte) => String.fromCharCode(byte)).join("");
  const data = btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return step ? `#v2/${step}/${data}` : `#v1/${data}`;
}

const DAMAGED = { problem: "This link is damaged. Perhaps only a part of it was copied." };

/** `null` if the fragment is no program's. */
export function readFragment(fragment: string): Link | { readonly problem: string } | null {
  const [, version, rest] = /^#(v\d+)\/(.*)$/.exec(fragment) ?? [];
  if (version === undefined) return null;
  if (version !== "v1" && version !== "v2")
    return { problem: `This link has the format ${version}, which needs a newer playground.` };
  const [, step, data] = version === "v1" ? [rest, undefined, rest] : (/^([1-9]\d*)\/(.*)$/.exec(rest) ?? []);
  if (data === undefined) return DAMAGED;
  try {
    const binary = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return {
      source: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes),
      step: step ? Number(step) : undefined,
    };
  } catch {
    return DAMAGED;
  }
}
