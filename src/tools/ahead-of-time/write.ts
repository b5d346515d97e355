import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { orFail } from "../cli/file-errors.js";
import type { Output } from "./outputs.js";

/** `mode` is that of the file that the output was made from, so that a command stays executable. */
export type Planned = Output & { readonly mode: number };

/**
 * Writes every file under another name before it renames any. So a full disk leaves the folder as it was, and never
 * leaves a script half written, or with the map of its other version.
 */
export function writeAll(outputs: readonly Planned[]): void {
  const changed = outputs.filter((output) => orFail("write to", output.path, () => !isInPlace(output)));
  const draftOf = (path: string): string => `${path}.${process.pid}.tmp`;
  const drafts = new Set<string>();
  process.once("exit", () => drafts.forEach((draft) => rmSync(draft, { force: true })));
  for (const { path, content, mode } of changed)
    orFail("write to", path, () => {
      mkdirSync(dirname(path), { recursive: true });
      drafts.add(draftOf(path));
      writeFileSync(draftOf(path), content);
      chmodSync(draftOf(path), mode);
    });
  for (const { path } of changed) orFail("write to", path, () => renameSync(draftOf(path), path));
  drafts.clear();
}

/** A file that is not written again wakes no watcher. */
function isInPlace({ path, content, mode }: Planned): boolean {
  const found = statSync(path, { throwIfNoEntry: false });
  return found !== undefined && readFileSync(path).equals(Buffer.from(content)) && found.mode === mode;
}
