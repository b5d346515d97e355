/*
 * A link carries its program in the fragment, which browsers send to no server: `#v1/`, then the UTF-8 of the
 * source in URL-safe base 64. People keep links, so a new format gets a new number and this one must still open.
 */
const CURRENT = "v1";

export function fragmentFor(source: string): string {
  const binary = Array.from(new TextEncoder().encode(source), (byte) => String.fromCharCode(byte)).join("");
  return `#${CURRENT}/${btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** `null` if the fragment is no program's. */
export function readFragment(
  fragment: string,
): { readonly source: string } | { readonly problem: string } | null {
  const [, version, data] = /^#(v\d+)\/(.*)$/.exec(fragment) ?? [];
  if (version === undefined) return null;
  if (version !== CURRENT)
    return { problem: `This link has the format ${version}, which needs a newer playground.` };
  try {
    const binary = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return { source: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch {
    return { problem: "This link is damaged. Perhaps only a part of it was copied." };
  }
}
