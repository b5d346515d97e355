import { basename, relative } from "node:path";
import { fileURLToPath } from "node:url";
import type { SourceMap } from "../../compiler/compile.js";
import type { Origins } from "../../compiler/origins.js";

/** With its folders, a place can be clicked, and the command can find the file. Without, it gives no paths away. */
export function labelFor(file: string, hasFolders: boolean): string {
  return hasFolders ? relative(process.cwd(), file) : basename(file);
}

/** The sources of `map` are absolute, as paths or as addresses. */
export function originsBy({ mappings, sources }: SourceMap, hasFolders: boolean): Origins {
  const files = sources.map(pathOf);
  return { mappings, files, labels: files.map((file) => labelFor(file, hasFolders)) };
}

function pathOf(source: string): string {
  try {
    return fileURLToPath(source);
  } catch {
    return source;
  }
}
