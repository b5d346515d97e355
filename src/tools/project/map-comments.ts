/* Node and its loaders pass source maps along in a comment at the end of the code. */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { SourceMap } from "../../compiler/compile.js";
import { lazy } from "./lazy.js";

const COMMENT = /\/\/[#@] sourceMappingURL=(\S+)\s*$/;

export function withMap(code: string, map: SourceMap): string {
  // Node gives a line with no segment the place of the line before, unless it is told that the line has none.
  const mappings = map.mappings.replace(/(?<=[^;]);{2,}(?=[^;])/g, (gap) => [...gap].join("A"));
  const data = Buffer.from(JSON.stringify({ ...map, mappings })).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}`;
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
    const { sourceRoot, ...map } = JSON.parse(json.toString());
    const root = sourceRoot ? sourceRoot.replace(/\/?$/, "/") : "";
    return { ...map, sources: map.sources.map((source: string) => new URL(root + source, base).href) };
  } catch {
    return undefined;
  }
}
