/* One plugin serves both Bun's bundler and its run time. */
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { CompileOptions } from "../../compiler/compile.js";
import { loaderFor } from "../loader/strip.js";
import { isCompilable, SCRIPT } from "../project/users-script.js";
import { compileFile, withItsMap } from "../project/compile-file.js";

interface Loaded {
  contents: string;
  loader: string;
}

interface Builder {
  onLoad(options: { filter: RegExp }, load: (file: { path: string }) => Loaded | undefined): unknown;
}

export interface BunPlugin {
  name: string;
  setup(build: object): void;
}

declare const Bun: { resolveSync(specifier: string, directory: string): string };

export function bunPlugin({
  modules,
  warnings,
  debug,
}: Pick<CompileOptions, "modules" | "warnings" | "debug"> = {}): BunPlugin {
  const locate = (specifier: string, importer: string): string =>
    Bun.resolveSync(specifier, dirname(importer));
  return {
    name: "eff-vm",
    setup(build) {
      // It must not be asynchronous, or `require` could not load the file.
      (build as Builder).onLoad({ filter: SCRIPT }, ({ path }) => {
        if (!isCompilable(path)) return undefined;
        const compiled = compileFile(path, readFileSync(path, "utf8"), { modules, warnings, debug, locate });
        return compiled.map ? { contents: withItsMap(compiled), loader: loaderFor(path) } : undefined;
      });
    },
  };
}
