/* The hooks of Node's CommonJS loader. They are undocumented, but they are where tools such as tsx meet. */
import { readFileSync } from "node:fs";
import Module from "node:module";
import { basename, resolve } from "node:path";
import { formatBySyntax, formatOf, isRewritten } from "./formats.js";
import { asFormat, isCompilableFile, isUsersFile } from "../project/project.js";
import { requireImportsFirst } from "./required-imports.js";
import { fallbackFor, overrideFor } from "../project/resolution.js";
import { translate } from "./translate.js";

export interface Compiling {
  _compile(code: string, file: string, format?: string): unknown;
}

interface Loader {
  readonly prototype: Compiling;
  readonly _extensions: Record<string, (module: Compiling, file: string) => unknown>;
  _resolveFilename(
    specifier: string,
    parent?: { filename?: string | null },
    isMain?: boolean,
    options?: { paths?: unknown },
  ): string;
}

export function hookRequire({ importsAreHooked }: { importsAreHooked: boolean }): void {
  const loader = Module as unknown as Loader;
  const { _resolveFilename: resolveFilename, _extensions: extensions, prototype } = loader;
  const { _compile: run } = prototype;

  loader._resolveFilename = function (specifier, parent, isMain, options) {
    const byNode = (request: string): string => resolveFilename.call(this, request, parent, isMain, options);
    const importer = parent?.filename;
    if (!importer || !isUsersFile(importer)) return byNode(specifier);
    const folders = options?.paths;
    try {
      return byNode((folders ? undefined : overrideFor(specifier, importer, "require")) ?? specifier);
    } catch (error) {
      const importers = Array.isArray(folders)
        ? folders.flatMap((folder) =>
            typeof folder === "string" ? [resolve(folder, basename(importer))] : [],
          )
        : [importer];
      const file = importers.map((each) => fallbackFor(specifier, each, "require")).find(Boolean);
      if (file === undefined) throw error;
      return byNode(file);
    }
  };

  for (const extension of [".ts", ".mts", ".cts", ".tsx", ".jsx"]) {
    extensions[extension] ??= (module, file) =>
      isUsersFile(file)
        ? module._compile(readFileSync(file, "utf8"), file, formatOf(file))
        : extensions[".js"](module, file);
  }

  // Node 22.12 has a way of its own for these, which passes `_compile` by.
  if (extensions[".mjs"]?.name === "loadESMFromCJS") {
    extensions[".mjs"] = (module, file) => module._compile(readFileSync(file, "utf8"), file, "module");
  }

  prototype._compile = function (loaded, file, given) {
    if (!isCompilableFile(file)) return run.call(this, loaded, file, given);
    // Another loader gives no format, and its output need not have the one that the file declares.
    const declared = asFormat(given?.replace("-typescript", ""));
    const known = declared && formatOf(file, declared);
    const code = translate(file, loaded, known);
    if (importsAreHooked) return run.call(this, code, file, isRewritten(file) ? known : given);
    const isModule = (known ?? (/\b(import|export)\b/.test(code) && formatBySyntax(code))) === "module";
    return run.call(this, isModule ? requireImportsFirst(file, code) : code, file, known);
  };
}
