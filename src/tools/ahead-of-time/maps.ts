/* A map that is shipped names its sources by relative paths, which have to follow it when it moves. */
import { dirname, relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { SourceMap } from "../../compiler/compile.js";
import { withAbsoluteSources } from "../project/map-comments.js";

/** `map`, with its `file:` URLs as paths from the folder of `home`. */
export function relativeTo(home: string, map: SourceMap): SourceMap {
  const pathTo = (source: string): string =>
    source.startsWith("file:") ? asAddress(relative(dirname(home), fileURLToPath(source))) : source;
  return { ...map, sources: map.sources.map(pathTo) };
}

/** The text of a map's file that moves `from` one place `to` another, or `undefined` if it is no source map. */
export function movedMap(text: string, from: string, to: string): string | undefined {
  const map = withAbsoluteSources(text, pathToFileURL(from));
  return map && JSON.stringify(relativeTo(to, map));
}

/** A relative path as a URL. Few tools decode a source's name, so only what would change its meaning is escaped. */
function asAddress(path: string): string {
  return path.replaceAll(sep, "/").replace(/[%#?]/g, encodeURIComponent);
}
