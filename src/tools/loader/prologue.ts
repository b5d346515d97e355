/* What goes round esbuild's output, so that a file that is written as a module still means the same. */
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import type { TransformOptions } from "esbuild";
import { lazy } from "../project/lazy.js";
import { resolveOf } from "./import-meta.js";

/** For where the loader does not run, as under Jest. */
const RESOLVE_BY_REQUIRE = `(id) => require("node:module").isBuiltin(id) ? id.replace(/^(node:)?/, "node:") : require("node:url").pathToFileURL(require.resolve(id)).href`;

export function asCommonJs(file: string, source: string): TransformOptions {
  if (!isWrittenAsModule(source)) return { format: "cjs" };
  const usesMeta = /\bimport\s*\.\s*meta\b/.test(source);
  // esbuild keeps clear of the other names that CommonJS declares. In a block, the file may declare these too.
  const needsBlock = /\b__(dir|file)name\b/.test(source);
  return {
    format: "cjs",
    banner: `"use strict";${usesMeta ? ` const __importMeta = ${importMeta(file)};` : ""}${needsBlock ? " {" : ""}`,
    footer: needsBlock ? "}" : "",
    define: usesMeta ? { "import.meta": "__importMeta" } : {},
  };
}

/** For a file that keeps its `import` and `export`. If they are all of types, it may yet run as CommonJS. */
export function asWritten(source: string, isModule: () => boolean): TransformOptions {
  if (!isWrittenAsModule(source)) return {};
  // As with tsc, `import x = require("x")` also works in an ES module.
  if (!/\bimport\s+[^\s=]+\s*=\s*require\s*\(/.test(source) || !isModule())
    return { banner: '"use strict";' };
  return {
    banner: `import { createRequire as __createRequire } from "node:module"; const __importRequire = __createRequire(import.meta.url);`,
    define: { require: "__importRequire" },
  };
}

/** esbuild would leave it empty. */
function importMeta(file: string): string {
  const [folder, filename, url] = [dirname(file), file, pathToFileURL(file).href].map((text) =>
    JSON.stringify(text),
  );
  const resolve = `${resolveOf(file, 'require("node:module")')} ?? (${RESOLVE_BY_REQUIRE})`;
  return `{ __proto__: null, dirname: ${folder}, filename: ${filename}, main: require.main === module, resolve: ${resolve}, url: ${url} }`;
}

/** An import or export of a type counts, as it does for tsc. */
function isWrittenAsModule(source: string): boolean {
  if (!/\b(import|export)\b/.test(source)) return false;
  try {
    const [, , , hasModuleSyntax] = lazy("es-module-lexer").parse(source);
    // The lexer does not know `export =`.
    return hasModuleSyntax || /(^|[;}])\s*export\s*=[^=]/m.test(source);
  } catch {
    // Nor does it know JSX.
    return /(^|[;}])\s*(import|export)\b\s*[\w{*"'=]|\bimport\s*\.\s*meta\b/m.test(source);
  }
}
