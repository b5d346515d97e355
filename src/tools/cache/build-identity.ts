/* Tells one build of the tools from another by their text, since a linked or patched package keeps its version number. */
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { digest } from "./digest.js";

/** The packages whose output is stored. Babel is inside the compiler's bundle. */
const PACKAGES = ["esbuild", "es-module-lexer", "@jridgewell/remapping"];

let identity: string | null | undefined;

/** `null` if the files cannot be read. */
export function buildIdentity(): string | null {
  if (identity !== undefined) return identity;
  try {
    const folder = dirname(fileURLToPath(import.meta.url));
    const { resolve } = createRequire(import.meta.url);
    const own = readdirSync(folder).filter((name) => /\.c?js$/.test(name));
    const files = [...own.sort().map((name) => join(folder, name)), ...PACKAGES.map((name) => resolve(name))];
    return (identity = digest(JSON.stringify(process.versions), ...files.map((file) => readFileSync(file))));
  } catch {
    return (identity = null);
  }
}
