/*
 * The names that an ES module can import from CommonJS. Node finds them in the text, and follows a re-export by
 * reading the next file from disk, where it is still TypeScript or still has its `export`.
 */
import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { findAsTypeScript, type Condition } from "../project/find-file.js";
import { lazy } from "../project/lazy.js";
import { isUsersFile } from "../project/project.js";
import { fallbackFor, overrideFor } from "../project/resolution.js";
import { SCRIPT } from "../project/users-script.js";
import { formatBySyntax, formatOf, isRewritten } from "./formats.js";
import { translate } from "./translate.js";

/** `code` is CommonJS. `undefined` if Node finds the names by itself. */
export function exportedNames(file: string, code: string): string[] | undefined {
  if (!isUsersFile(file)) return undefined;
  const names = new Set<string>();
  const seen = new Set([file]);

  function collect(from: string, text: string, condition: Condition): void {
    const { exports, reexports } =
      condition === "require" ? lazy("cjs-module-lexer").parse(text) : lexModule(text);
    for (const name of exports) names.add(name);
    for (const specifier of reexports) ignoringErrors(() => follow(specifier, from, condition));
  }

  function follow(specifier: string, from: string, condition: Condition): void {
    if (isBuiltin(specifier))
      return Object.keys(createRequire(from)(specifier)).forEach((name) => names.add(name));
    const target = find(specifier, from, condition);
    if (target === undefined || seen.has(target) || !SCRIPT.test(target)) return;
    seen.add(target);
    const format = formatOf(target);
    const text = readFileSync(target, "utf8");
    const output = isRewritten(target) ? translate(target, text, format) : text;
    collect(target, output, (format ?? formatBySyntax(output)) === "module" ? "import" : "require");
  }

  ignoringErrors(() => collect(file, code, "require"));
  // esbuild sets it out of the lexer's sight.
  if (isRewritten(file) && code.includes("module.exports = __toCommonJS(")) names.add("__esModule");
  names.delete("default");
  return [...seen].some(isRewritten) ? [...names] : undefined;
}

/** Shows Node the names, in code that never runs. The assignment to `module.exports` ends its own search. */
export function withNames(code: string, names: readonly string[]): string {
  const assignments = names.map((name) => `exports[${JSON.stringify(name)}] = 0;`);
  return `${code}\n;if (0) { module.exports = 0; ${assignments.join(" ")} }`;
}

function lexModule(code: string): { exports: string[]; reexports: string[] } {
  const [, found] = lazy("es-module-lexer").parse(code);
  return {
    exports: found.flatMap((each) => (each.type === "reexport-all" ? [] : [each.name])),
    reexports: found.flatMap((each) => (each.type === "reexport-all" ? [each.from] : [])),
  };
}

/** The loader's thread has no hooks on `require`. */
function find(specifier: string, importer: string, condition: Condition): string | undefined {
  const { resolve } = createRequire(importer);
  const override = isUsersFile(importer) ? overrideFor(specifier, importer, condition) : undefined;
  const found =
    override ?? (condition === "import" ? findAsTypeScript(specifier, importer, condition) : specifier);
  try {
    return found && resolve(found);
  } catch {
    const fallback = fallbackFor(specifier, importer, condition);
    return fallback && resolve(fallback);
  }
}

/** Loading the file will report what is wrong with it. */
function ignoringErrors(action: () => void): void {
  try {
    action();
  } catch {
    return;
  }
}
