import type * as t from "@babel/types";
import type { SourceMap } from "./compile.js";
import { CompileError } from "./errors.js";
import { findOrigin, originAt, type Origins } from "./origins.js";

/** Only the file's own name, so that a bundle gives no paths away. */
export function labelOf(filename: string): string {
  return filename.replace(/\?.*$/, "").replace(/^.*[\\/]/, "");
}

/** How errors, warnings and traces name the place of `node`, in the file that they call `label`. */
export function placeIn(label: string, { loc }: t.Node): string {
  const origin = loc ? originAt(loc.start) : undefined;
  const { line, column } = origin ?? loc?.start ?? { line: 0, column: 0 };
  return `${origin?.label ?? label}:${line}:${column + 1}`;
}

/** The run time compares it with the lines of places. */
export function lastLineOf({ loc }: t.Node): number {
  return loc ? (originAt(loc.end) ?? loc.end).line : 0;
}

/** A `label` can stand for only one source. */
export function originsIn({ mappings, sources }: SourceMap, label: string | undefined): Origins {
  const files = sources.map((source) => source ?? "");
  const labels = files.map((file) => (files.length === 1 ? label : undefined) ?? labelOf(unescaped(file)));
  return { mappings, files, labels };
}

/** A source is an address, though many tools write a path. */
function unescaped(source: string): string {
  try {
    return decodeURIComponent(source);
  } catch {
    return source;
  }
}

/** The same error at the place where the user wrote its cause, if that is known. */
export function atOrigin(error: CompileError, origins: Origins | undefined): CompileError {
  const origin = origins && findOrigin(origins, { line: error.line, column: error.column - 1 });
  return origin ? new CompileError(error.reason, origin.file, origin.line, origin.column + 1) : error;
}
