import { existsSync, writeSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { dependenciesOf, manifestOfPackage } from "./users-script.js";

const warned = new Set<string>();

/** For a file that gets `gen` through another package, and cannot import the helpers. Each package is told once. */
export function warnOfMissingDependency(file: string): void {
  const folder = packageAround(dirname(resolve(file))) ?? dirname(resolve(file));
  if (warned.has(folder)) return;
  warned.add(folder);
  const manifest = manifestOfPackage(folder);
  const isNamed = [...dependenciesOf(manifest), ...Object.keys(manifest.devDependencies ?? {})].includes(
    "eff-vm",
  );
  const fix = isNamed
    ? `Install the dependencies of ${join(folder, "package.json")}.`
    : `Add eff-vm to the dependencies in ${join(folder, "package.json")}, as with \`pnpm add eff-vm\`.`;
  // The console of a loader's thread may not be flushed before the program ends.
  writeSync(
    2,
    `eff-vm: warning: The generators in ${file} are not compiled, so they cannot be resumed twice. ` +
      `Compiled code imports eff-vm, which cannot be found from there. ${fix}\n`,
  );
}

function packageAround(folder: string): string | undefined {
  if (existsSync(join(folder, "package.json"))) return folder;
  return dirname(folder) === folder ? undefined : packageAround(dirname(folder));
}
