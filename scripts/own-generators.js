// The library's own `fn`s and clauses are compiled by the compiler that has just been built, wherever its source is bundled.
import { resolve } from "node:path";

/** What each run time stands for here. The entry itself would also announce that the user's code is compiled. */
export const HELPERS = {
  "eff-vm/runtime/v1": resolve("src/runtime/helpers.ts"),
  "eff-vm/runtime/v2": resolve("src/runtime/direct-helpers.ts"),
};

const CORE = { filename: "core.js", source: 'export * from "eff-vm";' };

/** Gives `{ code, map }`, with a `map` of `null` if `source` has nothing to compile. */
export async function compileOwn(source, filename, runtime) {
  const { compile } = await import("../dist/compiler-node.js");
  const isCore = (specifier) => /\/(core\/index|gen|handle)\.js$|^\.\/combinators\.js$/.test(specifier);
  return compile(source, {
    filename,
    runtime,
    readModule: (specifier) => (isCore(specifier) ? CORE : undefined),
    positions: false,
    marks: false,
  });
}
