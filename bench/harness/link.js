import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { benchDir, modulesDir } from "./paths.js";

/**
 * Lets the programs import "eff-vm" as a user's would. A `file:..` dependency would do the same, but npm
 * would build the library again at each install, and copy its manifest into the lock file here.
 */
export function linkLibrary() {
  const link = join(modulesDir, "eff-vm");
  if (existsSync(link)) return;
  mkdirSync(modulesDir, { recursive: true });
  rmSync(link, { force: true }); // left dangling, if the checkout has moved
  symlinkSync(join(benchDir, ".."), link, "junction");
}
