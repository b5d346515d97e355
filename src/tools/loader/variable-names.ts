/* esbuild puts a number after each variable that shadows another, so a debugger would show the outer one under that name. */
import { SourceMap as MapReader, type SourceMapPayload } from "node:module";
import { lazy } from "../project/lazy.js";
import { after, type Mapped } from "../project/map-comments.js";

/** `stripped` is what esbuild has made of `source`. */
export function withVariablesOf(source: string, stripped: Mapped): Mapped {
  const reader = new MapReader(stripped.map as SourceMapPayload);
  const lines = source.split(/\r\n|[\n\r\u2028\u2029]/);
  const restored = lazy("./compiler.cjs").restoreVariables(stripped.code, (line, column) => {
    const entry = reader.findEntry(line - 1, column);
    const rest = "originalLine" in entry ? lines[entry.originalLine]?.slice(entry.originalColumn) : undefined;
    return /^[\p{ID_Continue}$]+/u.exec(rest ?? "")?.[0] ?? "";
  });
  return after(stripped, restored);
}
