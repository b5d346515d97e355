// The library's own `fn`s are compiled by the compiler that has just been built, wherever its source is bundled.
import { resolve } from "node:path";

/** Gives `{ code, map }`, with a `map` of `null` if `source` has nothing to compile. */
export async function compileOwn(source, filename) {
  const { compile } = await import("../dist/compiler.js");
  const isCore = (specifier) => /\/(core\/index|gen)\.js$/.test(specifier);
  return compile(source, {
    filename,
    runtime: resolve("src/runtime/helpers.ts"),
    readModule: (specifier) =>
      isCore(specifier) ? { filename: "core.js", source: 'export * from "eff-vm";' } : undefined,
    positions: false,
  });
}
