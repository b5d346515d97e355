/* Finds where esbuild's output may not mean what tsc's does. Only then is the parser loaded. */
import type { Mend } from "../../compiler/as-tsc/index.js";
import { lazy } from "../project/lazy.js";
import { after, type Mapped } from "../project/map-comments.js";
import { isUsersFile, type Format } from "../project/project.js";
import { moduleOptionFor } from "../project/tsconfig.js";

/** A member of an enum, as esbuild prints one whose value is no plain number. */
const COMPUTED_MEMBER = /^ +\S+\[\S+\[["'`].*["'`]\] = (?!\d+\] )/m;

/** `stripped` is what esbuild has made of `source`. */
export function asTsc(file: string, source: string, stripped: Mapped, format: Format | undefined): Mapped {
  const { code } = stripped;
  const isOwnCommonJs = format === "commonjs" && isUsersFile(file);
  const signs: Record<Mend, boolean> = {
    decoratedClasses: code.includes(" = __decorateElement("),
    exportsAsTsc: isOwnCommonJs && /^var __to(ESM|CommonJS) = /m.test(code),
    importsAsRequires: isOwnCommonJs && /\bimport\(/.test(code) && moduleOptionFor(file) === "commonjs",
    namespaceAssignments: /\b(namespace|module)\s+[^\s{]+\s*\{[^]*\bexport\s+(let|var)\b/.test(source),
    wholeEnums: /\benum\b/.test(source) && COMPUTED_MEMBER.test(code),
  };
  const mends = (Object.keys(signs) as Mend[]).filter((mend) => signs[mend]);
  return mends.length > 0
    ? after(stripped, lazy("./compiler.cjs").mendStripped(code, source, file, mends))
    : stripped;
}
