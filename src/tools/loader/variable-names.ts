/* esbuild puts a number after each variable that shadows another, so a debugger would show the outer one under that name. */
import { SourceMap as MapReader, type SourceMapPayload } from "node:module";
import type { SourceMap } from "../../compiler/compile.js";
import { lazy } from "../project/lazy.js";
import { composed } from "../project/map-comments.js";
import type { Mapped } from "./names.js";

/** `stripped` is what esbuild has made of `source`. */
export function withVariablesOf(source: string, stripped: Mapped): Mapped {
  const reader = new MapReader(stripped.map as SourceMapPayload);
  const lines = source.split(/\r\n|[\n\r\u2028\u2029]/);
  const restored = lazy("./compiler.cjs").restoreVariables(stripped.code, (line, column) => {
    const entry = reader.findEntry(line - 1, column);
    const rest = "originalLine" in entry ? lines[entry.originalLine]?.slice(entry.originalColumn) : undefined;
    return /^[\p{ID_Continue}$]+/u.exec(rest ?? "")?.[0] ?? "";
  });
  return restored
    ? { code: restored.code, map: composed(restored.map as SourceMap, stripped.map) }
    : stripped;
}
