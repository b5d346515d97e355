/* `eff-vm build`: compiles a folder of JavaScript ahead of time. It reads every file before it writes any. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { fail, UsageError } from "../cli/exits.js";
import { orFail } from "../cli/file-errors.js";
import { findFile } from "../project/find-file.js";
import { listFiles } from "./list-files.js";
import { compiledOutputs, copyOutput, JAVASCRIPT, warningFor } from "./outputs.js";
import { writeAll, type Planned } from "./write.js";

export function build(folderName: string, outName = folderName): void {
  const folder = orFail("read", folderName, () => realpathSync(folderName));
  if (!statSync(folder).isDirectory()) fail(`${folderName} is not a folder. build compiles a whole folder.`);
  const out = realPathOfNew(resolve(outName));
  if (folder.startsWith(join(out, sep)))
    throw new UsageError("--out must not hold the folder that is built, whose files it might overwrite.");

  const names = listFiles(folder, out);
  const scripts = names.filter((name) => JAVASCRIPT.test(name)).length;
  if (scripts === 0)
    fail(
      `${folderName} has no JavaScript. For TypeScript, run tsc first, and build the folder that it writes.`,
    );
  // As for a page with an import map.
  if (findFile("eff-vm", join(folder, "index.js"), "import") === undefined)
    process.env.EFF_VM_SUPPLY_PACKAGE = "1";

  const planned = new Map<string, Planned>();
  const problems: string[] = [];
  let compiled = 0;
  for (const name of names) {
    const [file, path] = [join(folder, name), join(out, name)];
    // The map of a script comes after it in the list, and may have been made anew.
    if (planned.has(path)) continue;
    try {
      orFail("read", file, () => {
        const warning = warningFor(file, existsSync);
        if (warning) console.error(`eff-vm: warning: ${relative(".", file)} ${warning}`);
        const outputs = compiledOutputs(file, path);
        if (outputs.length > 0) compiled++;
        else if (out !== folder) outputs.push(copyOutput(file, path));
        const { mode } = statSync(file);
        for (const output of outputs)
          planned.set(output.path, { ...output, mode: output.path === path ? mode : mode & ~0o111 });
      });
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      problems.push(error.message.replace(join(process.cwd(), sep), ""));
    }
  }
  if (problems.length > 0) fail([...new Set(problems), "Nothing was written."].join("\neff-vm: "));
  writeAll([...planned.values()]);
  const place = out === folder ? `in ${folderName}` : `from ${folderName} into ${outName}`;
  console.log(`Compiled ${compiled} of ${scripts} ${scripts === 1 ? "script" : "scripts"} ${place}.`);
}

/** The real path of what may not exist yet. */
function realPathOfNew(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPathOfNew(dirname(path)), basename(path));
}
