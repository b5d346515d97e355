import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { orFail } from "../cli/file-errors.js";

const NOT_THE_PROJECTS = new Set(["node_modules", ".git"]);

/**
 * The files under `folder`, as paths from it, without those under `out`. A build in place passes over links, since it would
 * change what is not in the folder.
 */
export function listFiles(folder: string, out: string): string[] {
  function under(path: string, above: readonly string[]): string[] {
    const directory = realpathSync(join(folder, path));
    if (above.includes(directory) || (path !== "" && directory === out)) return [];
    const entries = orFail("read", directory, () => readdirSync(directory, { withFileTypes: true }));
    return entries.flatMap((entry) => {
      if (NOT_THE_PROJECTS.has(entry.name) || (entry.isSymbolicLink() && out === folder)) return [];
      const [name, file] = [join(path, entry.name), join(directory, entry.name)];
      const target = orFail("read", file, () => statSync(file));
      if (target.isDirectory()) return under(name, [...above, directory]);
      return target.isFile() ? [name] : [];
    });
  }
  return under("", []).sort();
}
