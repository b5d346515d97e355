/* Mends esbuild's output for the loader, where it would not mean what tsc's does. */
import type * as t from "@babel/types";
import { parseFile } from "../parse.js";
import { splice } from "../splice.js";
import { exportsAsTsc } from "./commonjs-exports.js";
import { decoratedClasses } from "./decorated-classes.js";
import { importsAsRequires } from "./dynamic-imports.js";
import { wholeEnums } from "./enums.js";
import { namespaceAssignments } from "./namespaces.js";
import type { Stripped } from "./stripped.js";

const MENDS = { decoratedClasses, exportsAsTsc, importsAsRequires, namespaceAssignments, wholeEnums };

export type Mend = keyof typeof MENDS;

/** `code` is what esbuild has made of `source`. */
export function mendStripped(
  code: string,
  source: string,
  filename: string,
  mends: readonly Mend[],
): ReturnType<typeof splice> | undefined {
  let written: t.File | undefined;
  try {
    const stripped: Stripped = {
      code,
      file: parseFile(code, "stripped.js").file,
      written: () => (written ??= parseFile(source, filename).file),
    };
    const edits = mends.flatMap((mend) => MENDS[mend](stripped));
    return edits.length > 0 ? splice(code, "stripped.js", edits) : undefined;
  } catch (error) {
    // A generated file may nest more deeply than Babel can follow. It still runs, as esbuild has left it.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
