/* Lets the compiler follow an import of `gen` or `fn` to the module that exports it again. */
import { realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { isAbsolute } from "node:path";
import { findAsTypeScript, type Condition } from "./find-file.js";
import { declaredFormat } from "./project.js";
import { readSource } from "./read-source.js";
import { isCompilable } from "./users-script.js";

/** A tool's own way to find a file, which knows its aliases. */
export type Locate = (specifier: string, importer: string) => string | undefined;

interface ModuleSource {
  filename: string;
  source: string;
}

/** `undefined` for whatever cannot be found or read: the tool itself reports that when it loads the import. */
export function readModule(specifier: string, importer: string, locate?: Locate): ModuleSource | undefined {
  if (isBuiltin(specifier)) return undefined;
  const finders: (Locate | undefined)[] = [
    locate,
    () => findAsTypeScript(specifier, importer, conditionsOf(importer)[0]),
    () => findAsTypeScript(specifier, importer, conditionsOf(importer)[1]),
  ];
  for (const find of finders) {
    try {
      const found = find?.(specifier, importer);
      if (found === undefined || !isAbsolute(found)) continue;
      const filename = realpathSync(found);
      if (isCompilable(filename)) return { filename, source: readSource(filename) };
    } catch {
      continue;
    }
  }
  return undefined;
}

/** The likelier first. Another tool may give the file another format. */
function conditionsOf(importer: string): Condition[] {
  return declaredFormat(importer) === "commonjs" ? ["require", "import"] : ["import", "require"];
}
