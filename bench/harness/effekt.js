import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { versionOf } from "./environment.js";
import { buildDir, modulesDir } from "./paths.js";

const PACKAGE = "@effekt-lang/effekt";
const jar = join(modulesDir, PACKAGE, "bin", "effekt");

export const effekt = {
  /** Why it cannot be used here, or null. */
  missing() {
    if (!existsSync(jar)) return "it is not installed (run `npm --prefix bench ci`)";
    return spawnSync("java", ["-version"]).status === 0
      ? null
      : "its compiler needs Java, which was not found";
  },

  /** The arguments with which Node runs the program. */
  args: (sourceDir, name, n) => [build(sourceDir, name), String(n)],
};

// The compiler takes seconds, so a build is kept for as long as its sources and the compiler stay the same.
function build(sourceDir, name) {
  const hash = createHash("sha256").update(versionOf(PACKAGE));
  const own = existsSync(join(sourceDir, name)) ? readdirSync(join(sourceDir, name)).sort() : [];
  for (const file of [`${name}.effekt`, "shared.effekt", ...own.map((module) => join(name, module))])
    hash.update(readFileSync(join(sourceDir, file)));
  const outDir = join(buildDir, "effekt", `${name}-${hash.digest("hex").slice(0, 12)}`);
  if (!existsSync(outDir)) compile(sourceDir, name, outDir);
  return join(outDir, name);
}

function compile(sourceDir, name, outDir) {
  console.error(`Compiling ${name}.effekt`);
  // Built aside and then renamed, so that an interrupted build is never taken for a finished one.
  const partial = `${outDir}.partial`;
  rmSync(partial, { recursive: true, force: true });
  const args = ["-Xss32m", "-jar", jar, `${name}.effekt`, "--backend", "js", "--build", "-o", partial];
  const { status, stdout, stderr } = spawnSync("java", args, { cwd: sourceDir, encoding: "utf8" });
  if (status !== 0) throw new Error(`Effekt could not compile ${name}.effekt:\n${stdout}${stderr}`);
  renameSync(partial, outDir);
}
