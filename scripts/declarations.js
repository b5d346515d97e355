import { readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";

export const read = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");
export const libPath = (name) => `node_modules/typescript/lib/lib.${name}.d.ts`;

/** The text of the declaration files `roots` and of all that they import or refer to, by path. */
export function reachableFrom(roots, mayImport = () => false) {
  const files = new Map(roots.map((path) => [posix.normalize(path), read(path)]));
  for (const [path, text] of files) {
    const { importedFiles, libReferenceDirectives } = ts.preProcessFile(text);
    const imported = importedFiles.flatMap(({ fileName }) => {
      if (fileName.startsWith(".")) return posix.join(path, "..", fileName.replace(/\.js$/, ".d.ts"));
      if (mayImport(fileName)) return [];
      throw new Error(`${path} needs "${fileName}", which its readers do not have.`);
    });
    for (const next of [...imported, ...libReferenceDirectives.map(({ fileName }) => libPath(fileName))])
      if (!files.has(next)) files.set(next, read(next));
  }
  return files;
}
