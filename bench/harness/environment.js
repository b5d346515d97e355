import { readFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { join } from "node:path";
import { modulesDir } from "./paths.js";

/** The installed version of a dependency, or null. */
export function versionOf(name) {
  try {
    return JSON.parse(readFileSync(join(modulesDir, name, "package.json"), "utf8")).version;
  } catch {
    return null;
  }
}

export function describeEnvironment() {
  const memory = Math.round(totalmem() / 2 ** 30);
  const hardware = `${cpus()[0]?.model ?? "Unknown processor"}, ${availableParallelism()} cores, ${memory} GiB`;
  const packages = ["eff-vm", "effect", "@effekt-lang/effekt"]
    .map((name) => `${name} ${versionOf(name) ?? "not installed"}`)
    .join(", ");
  return `${hardware}, ${process.platform} ${process.arch}. Node ${process.versions.node}; ${packages}.`;
}
