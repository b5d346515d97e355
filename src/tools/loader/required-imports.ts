/*
 * Before `registerHooks`, Node loads the imports of a required ES module without calling any hook. It does look
 * in its cache. So they are required first, one by one, in the order in which Node would have run them.
 */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { formatBySyntax, formatOf, isRewritten } from "./formats.js";
import { lazy } from "../project/lazy.js";
import { isCompilableFile, isUsersFile, remembered } from "../project/project.js";
import { resolveBeside } from "./import-meta.js";
import { translate } from "./translate.js";

interface Import {
  readonly file: string;
  readonly url: string;
  /** Where the specifier stands, with its quotes. */
  readonly start: number;
  readonly end: number;
}

/** What a walk of the user's modules under one file has found. */
interface Findings {
  isTranslated: boolean;
  /** These run uncompiled too, so a cycle in their way is no error. */
  hasCompiledPackages: boolean;
  cycleAt: string | undefined;
}

const walked = new Map<string, Findings | "under way">();

/** Gives `code` with the specifiers that Node could not resolve by itself written out. */
export function requireImportsFirst(file: string, code: string): string {
  const { isTranslated, hasCompiledPackages, cycleAt } = walk(file, code);
  if (!isTranslated && (!hasCompiledPackages || cycleAt !== undefined)) return code;
  if (cycleAt !== undefined) {
    const message =
      `On Node ${process.versions.node}, eff-vm/register cannot compile the imports of a required ES module ` +
      `if they form a cycle, as they do at ${cycleAt}. Load ${file} with import(), or use a later Node.`;
    throw Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
  }
  const imports = importsOf(file, code);
  const require = createRequire(file);
  for (const each of imports) require(each.file);
  return imports.reduceRight(
    (rest, { url, start, end }) => rest.slice(0, start) + JSON.stringify(url) + rest.slice(end),
    code,
  );
}

/** Looks at what `file` imports, however indirectly. */
function walk(file: string, code: string): Findings {
  const findings: Findings = { isTranslated: false, hasCompiledPackages: false, cycleAt: undefined };
  const known = walked.get(file);
  if (known !== undefined) return known === "under way" ? { ...findings, cycleAt: file } : known;
  walked.set(file, "under way");
  try {
    for (const { file: imported } of importsOf(file, code)) {
      if (!isCompilableFile(imported)) continue;
      const format = formatOf(imported);
      // CommonJS goes through the hooks in any case.
      if (format === "commonjs" && !isRewritten(imported)) continue;
      const text = readFileSync(imported, "utf8");
      const output = translate(imported, text, format);
      const isUsers = isUsersFile(imported);
      findings[isUsers ? "isTranslated" : "hasCompiledPackages"] ||=
        output.replace(/^\uFEFF/, "") !== text.replace(/^\uFEFF/, "");
      if ((format ?? formatBySyntax(output)) !== "module") continue;
      const inner = walk(imported, output);
      findings.isTranslated ||= inner.isTranslated;
      findings.hasCompiledPackages ||= inner.hasCompiledPackages;
      if (isUsers || !isUsersFile(file)) findings.cycleAt ??= inner.cycleAt;
    }
  } finally {
    walked.delete(file);
  }
  walked.set(file, findings);
  return findings;
}

/** The static imports of scripts. Node reports whatever cannot be parsed or found. */
function importsOf(file: string, code: string): Import[] {
  if (formatBySyntax(code) !== "module") return [];
  const [imports] = lazy("es-module-lexer").parse(code);
  return imports.flatMap((each) => {
    if ((each.type !== "static" && each.type !== "reexport-star") || each.attributes !== null) return [];
    const url = resolverFor(file)(each.specifier);
    if (!url.startsWith("file:") || !existsSync(new URL(url))) return [];
    return [{ file: fileURLToPath(url), url, start: each.start - 1, end: each.end + 1 }];
  });
}

/** Resolves as an import in `file` does. */
const resolverFor = remembered((file) => resolveBeside(file, "resolver"));
