/* Node and its loaders pass source maps along in a comment at the end of the code. */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { SourceMap } from "../../compiler/compile.js";
import { lazy } from "./lazy.js";

const COMMENT = /\/\/[#@] sourceMappingURL=(\S+)\s*$/;

export function withMap(code: string, map: SourceMap): string {
  const data = Buffer.from(textOf(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}`;
}

/** `code` with a comment that names the file `name` beside it, and the text for that file. */
export function withMapFile(
  code: string,
  name: string,
  map: SourceMap & { file: string },
): { code: string; json: string } {
  return { code: `${code.trimEnd()}\n//# sourceMappingURL=${encodeURIComponent(name)}\n`, json: textOf(map) };
}

function textOf(map: SourceMap): string {
  // Node gives a line with no segment the place of the line before, unless it is told that the line has none.
  const mappings = map.mappings.replace(/(?<=[^;]);{2,}(?=[^;])/g, (gap) => [...gap].join("A"));
  return JSON.stringify({ ...map, mappings });
}

export function hasInlineMap(code: string): boolean {
  return COMMENT.exec(code)?.[1].startsWith("data:") ?? false;
}

export function withoutMap(code: string): string {
  return code.replace(COMMENT, "");
}

/** The map of two steps. It keeps the segments that have no source, which tools drop from a map that they are given. */
export function composed(later: SourceMap, earlier: SourceMap): SourceMap {
  const maps = [later, earlier].map((map) => JSON.stringify(map));
  return JSON.parse(lazy("@jridgewell/remapping")(maps, () => null).toString());
}

/** The map that `code` names, with absolute sources. Like Node, it passes over one that is missing or broken. */
export function mapOf(code: string, file: string): SourceMap | undefined {
  const address = COMMENT.exec(code)?.[1];
  if (address === undefined) return undefined;
  try {
    const isInline = address.startsWith("data:");
    const base = new URL(isInline ? "" : address, pathToFileURL(file));
    const json = isInline
      ? Buffer.from(address.slice(address.indexOf(",") + 1), "base64")
      : readFileSync(base);
    return withAbsoluteSources(json.toString(), base);
  } catch {
    return undefined;
  }
}

/** The map whose text is `json` and whose address is `base`, or `undefined` if that is no map. */
export function withAbsoluteSources(json: string, base: URL): SourceMap | undefined {
  try {
    const { sourceRoot, ...map } = JSON.parse(json);
    const root = sourceRoot ? sourceRoot.replace(/\/?$/, "/") : "";
    return { ...map, sources: map.sources.map((source: string) => new URL(root + source, base).href) };
  } catch {
    return undefined;
  }
}

export interface Mapped {
  readonly code: string;
  readonly map: SourceMap;
}

/** What a later step has made of `earlier`, if anything, with a map that leads back through both. */
export function after(earlier: Mapped, later: { code: string; map: object } | undefined): Mapped {
  return later ? { code: later.code, map: composed(later.map as SourceMap, earlier.map) } : earlier;
}
