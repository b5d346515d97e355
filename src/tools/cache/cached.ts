/*
 * Keeps the results of the slow steps on disk. Only steps that are functions of their inputs come here. Whatever
 * looks at the project, such as its settings and where an import leads, is done at each start, and gives those inputs.
 */
import { types } from "node:util";
import { buildIdentity } from "./build-identity.js";
import { digest } from "./digest.js";
import { readEntry, writeEntry } from "./entries.js";
import { folderFor } from "./place.js";
import { isCacheOn, maxBytes } from "./settings.js";

/** The place of one entry, whose content is JSON. */
export interface Slot<Content> {
  read(): Content | undefined;
  write(content: Content): void;
}

/** `inputs` is plain data, and may hold regular expressions. `undefined` if there is no cache. */
export function slotFor<Content>(step: string, file: string, inputs: unknown): Slot<Content> | undefined {
  if (!isCacheOn()) return undefined;
  const bound = maxBytes();
  const folder = folderFor(file);
  const build = folder && buildIdentity();
  if (!folder || !build) return undefined;
  const key = digest(JSON.stringify([build, step, file, inputs], withPatterns));
  return {
    // The checksum has shown that this build wrote it, for this step.
    read: () => readEntry(folder, key) as Content | undefined,
    write: (content) => writeEntry(folder, key, content, bound),
  };
}

/** What `compute` throws is not stored, so an error is found anew each time. */
export function cached<Result>(step: string, file: string, inputs: unknown, compute: () => Result): Result {
  const slot = slotFor<{ result: Result }>(step, file, inputs);
  const stored = slot?.read();
  if (stored !== undefined) return stored.result;
  const result = compute();
  slot?.write({ result });
  return result;
}

/** JSON would write every regular expression as `{}`. */
function withPatterns(_name: string, value: unknown): unknown {
  return types.isRegExp(value) ? { pattern: value.source, flags: value.flags } : value;
}
