import { lstatSync, mkdirSync, unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail } from "./exits.js";
import { readSiteFile, SITE_FILES } from "./site.js";

const REASONS = new Map([
  ["EEXIST", "it is not a directory"],
  ["ENOTDIR", "a part of that path is not a directory"],
  ["EISDIR", "it is a directory"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EROFS", "the file system is read-only"],
  ["ENOSPC", "the disk is full"],
]);

function writeOrFail(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    fail(`Cannot write to ${path}: ${REASONS.get(String(error.code)) ?? error.message}.`);
  }
}

function replaceFile(path: string, content: Buffer): void {
  // Writing through a link would change a file that is not the site's.
  if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) unlinkSync(path);
  writeFileSync(path, content);
}

export function writeSite(directory: string): void {
  writeOrFail(directory, () => mkdirSync(directory, { recursive: true }));
  for (const name of SITE_FILES.keys()) {
    const path = join(directory, name);
    const content =
      readSiteFile(name) ?? fail(`This copy of eff-vm lacks ${name}. Install or build it again.`);
    writeOrFail(path, () => replaceFile(path, content));
    console.log(`Wrote ${path}`);
  }
  console.log("Put these files on any web server, or open index.html.");
}
