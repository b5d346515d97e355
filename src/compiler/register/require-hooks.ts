/* The hooks of Node's CommonJS loader. They are undocumented, but they are where tools such as tsx meet. */
import { readFileSync } from "node:fs";
import Module from "node:module";
import { asFormat, declaredFormat, isUsersFile, needsStripping } from "./project.js";
import { redirect } from "./redirect.js";
import { requireImportsFirst } from "./required-imports.js";
import { formatBySyntax, translate } from "./translate.js";

export interface Compiling {
  _compile(code: string, file: string, format?: string): unknown;
}

interface Loader {
  readonly prototype: Compiling;
  readonly _extensions: Record<string, (module: Compiling, file: string) => unknown>;
  _resolveFilename(specifier: string, parent?: { filename?: string | null }, ...rest: unknown[]): string;
}

export function hookRequire({ importsAreHooked }: { importsAreHooked: boolean }): void {
  const loader = Module as unknown as Loader;
  const { _resolveFilename: resolveFilename, _extensions: extensions, prototype } = loader;
  const { _compile: run } = prototype;

  loader._resolveFilename = function (specifier, parent, ...rest) {
    const importer = parent?.filename;
    const file = importer && isUsersFile(importer) ? redirect(specifier, importer) : undefined;
    return resolveFilename.call(this, file ?? specifier, parent, ...rest);
  };

  for (const extension of [".ts", ".mts", ".cts", ".tsx", ".jsx"]) {
    extensions[extension] ??= (module, file) =>
      isUsersFile(file)
        ? module._compile(readFileSync(file, "utf8"), file, declaredFormat(file))
        : extensions[".js"](module, file);
  }

  // Node 22.12 has a way of its own for these, which passes `_compile` by.
  if (extensions[".mjs"]?.name === "loadESMFromCJS") {
    extensions[".mjs"] = (module, file) => module._compile(readFileSync(file, "utf8"), file, "module");
  }

  prototype._compile = function (loaded, file, given) {
    if (!isUsersFile(file)) return run.call(this, loaded, file, given);
    const known = asFormat(given?.replace("-typescript", ""));
    const code = translate(file, loaded, known);
    if (importsAreHooked) return run.call(this, code, file, needsStripping(file) ? known : given);
    const isModule = (known ?? (/\b(import|export)\b/.test(code) && formatBySyntax(code))) === "module";
    return run.call(this, isModule ? requireImportsFirst(file, code) : code, file, known);
  };
}
