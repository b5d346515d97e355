import { existsSync } from "node:fs";
import type { Compiled } from "../../compiler/compile.js";
import { compileFile, type FileOptions } from "../project/compile-file.js";
import { scriptsOf } from "../project/component-scripts.js";
import { lazy } from "../project/lazy.js";
import { readSource } from "../project/read-source.js";

/** For what a framework has made of `file`, or of one script in it. */
export function compileComponent(file: string, output: string, options: FileOptions): Compiled {
  // vue-loader passes a script through the same loaders twice.
  if (/\bfrom "eff-vm\/runtime\/v\d+"/.test(output)) return { code: output, map: null };
  try {
    return compileFile(file, output, options);
  } catch (error) {
    if (!(error instanceof SyntaxError && "reason" in error) || !existsSync(file)) throw error;
    // The same error comes from the file's own scripts with its true place, also in a build that makes no maps.
    const text = readSource(file);
    const filename = /\slang\s*=\s*["']?[jt]sx\b/.test(text) ? `${file}.tsx` : file;
    try {
      compileFile(file, scriptsOf(text), { ...options, filename, mapSoFar: undefined });
    } catch (placed) {
      const { reason, line, column } = Object(placed);
      if (reason === error.reason)
        throw new (lazy("./compiler.cjs").CompileError)(reason, file, line, column);
    }
    throw new SyntaxError(`${file}: A generator in this file cannot be compiled. ${error.reason}`, {
      cause: error,
    });
  }
}
