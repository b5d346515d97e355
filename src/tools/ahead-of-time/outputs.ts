/* What a build makes of each file. Nothing is written here. */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { SourceMap } from "../../compiler/compile.js";
import { compileFile, mayHaveBodies } from "../project/compile-file.js";
import { hasInlineMap, mapOf, withMap, withMapFile, withoutMap } from "../project/map-comments.js";
import { readSource } from "../project/read-source.js";
import { movedMap, relativeTo } from "./maps.js";

export interface Output {
  readonly path: string;
  readonly content: string | Buffer;
}

export const JAVASCRIPT = /\.([cm]?js|jsx)$/;

/** The switches for development must not find their way into what is shipped. */
const FOR_SHIPPING = { warnings: false, coverage: false, debug: false };

/** The compiled code of `file` and its map, to be written at `path`. Empty if there is nothing to compile. */
export function compiledOutputs(file: string, path: string): Output[] {
  if (!JAVASCRIPT.test(file)) return [];
  const source = readSource(file);
  const { code, map } = compileFile(file, source, FOR_SHIPPING);
  if (map === null) return [];
  if (hasInlineMap(source)) return [withInlineMap(path, code, map)];
  const written = withMapFile(withoutMap(code), `${basename(path)}.map`, {
    ...relativeTo(path, map),
    file: basename(path),
  });
  return [
    { path, content: written.code },
    { path: `${path}.map`, content: written.json },
  ];
}

/** `file` as it is, except that a map in it still leads to its sources from `path`. */
export function copyOutput(file: string, path: string): Output {
  const bytes = readFileSync(file);
  if (file.endsWith(".map")) return { path, content: movedMap(bytes.toString(), file, path) ?? bytes };
  const source = JAVASCRIPT.test(file) ? readSource(file) : "";
  const map = hasInlineMap(source) ? mapOf(source, file) : undefined;
  return map ? withInlineMap(path, source, map) : { path, content: bytes };
}

function withInlineMap(path: string, code: string, map: SourceMap): Output {
  return { path, content: withMap(withoutMap(code).trimEnd(), relativeTo(path, map)) };
}

/** Why `file` will not run as compiled code though its author would expect it to, if that is so. */
export function warningFor(file: string, isPresent: (file: string) => boolean): string | undefined {
  if (JAVASCRIPT.test(file)) {
    const source = readSource(file);
    return /\b__generator\(this\b/.test(source) && source.includes("eff-vm")
      ? 'has generators that tsc has rewritten for ES5, which cannot be compiled. Set "target" to ES2015 or later.'
      : undefined;
  }
  if (!/(?<!\.d)\.([cm]?ts|tsx)$/.test(file)) return undefined;
  const hasOutput = ["$1js", "$1jsx"].some((ending) => isPresent(file.replace(/([cm]?)tsx?$/, ending)));
  return !hasOutput && mayHaveBodies(readSource(file))
    ? "is TypeScript, and is left as it is. Run tsc first, and build the folder that it writes."
    : undefined;
}
