/* Mends esbuild's output where it would not mean what tsc's does. Most files need none of this, and so no parser. */
import { lazy } from "../project/lazy.js";
import { after, type Mapped } from "../project/map-comments.js";

/** A member of an enum, as esbuild prints one whose value is no plain number. */
const COMPUTED_MEMBER = /^ +\S+\[\S+\[["'].*["']\] = (?!\d+\] )/m;

export function withWholeEnums(source: string, stripped: Mapped): Mapped {
  if (!/\benum\b/.test(source) || !COMPUTED_MEMBER.test(stripped.code)) return stripped;
  return after(stripped, lazy("./compiler.cjs").completeEnums(stripped.code));
}

/**
 * Under `"module": "commonjs"`, tsc makes a `require` of `import()`, which so gives the exports themselves and not as a
 * `default`. It stays an import here, since that can load any ES module.
 */
export function withImportsAsRequires(stripped: Mapped): Mapped {
  if (!/\bimport\(/.test(stripped.code)) return stripped;
  const [imports] = lazy("es-module-lexer").parse(stripped.code);
  const unwrap = ".then((all) => all.__esModule && all.default?.__esModule ? all.default : all)";
  const edits = imports
    .filter(({ type }) => type === "dynamic")
    .map(({ importEnd }) => ({ node: null, start: importEnd, end: importEnd, before: unwrap }));
  return after(stripped, lazy("./compiler.cjs").splice(stripped.code, "stripped.js", edits));
}
