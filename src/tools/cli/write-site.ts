import { lstatSync, mkdirSync, unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail } from "./exits.js";
import { orFail } from "./file-errors.js";
import { readSiteFile, SITE_FILES } from "./site.js";

function replaceFile(path: string, content: Buffer): void {
  // Writing through a link would change a file that is not the site's.
  if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) unlinkSync(path);
  writeFileSync(path, content);
}

export function writeSite(directory: string): void {
  orFail("write to", directory, () => mkdirSync(directory, { recursive: true }));
  for (const name of SITE_FILES.keys()) {
    const path = join(directory, name);
    const content =
      readSiteFile(name) ?? fail(`This copy of eff-vm lacks ${name}. Install or build it again.`);
    orFail("write to", path, () => replaceFile(path, content));
    console.log(`Wrote ${path}`);
  }
  console.log("Put these files on any web server, or open index.html.");
}
