// A journal in a file, one entry to a line. Only one process may have the file open at a time.
import { closeSync, existsSync, fsyncSync, openSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { compactJournal } from "eff-vm";

const COMPACT_AT = 32;
const START_OF_A_LINE = '{"version":';

export class SaveFileError extends Error {}

/** Gives the entries that are in `file`, and a function that returns once a new one is on the disk. */
export function openSaveFile(file) {
  let entries;
  const compact = (all) => replace(file, (entries = compactJournal(all)));
  // This also cuts off a torn line, so that the next entry is not joined to it.
  compact(existsSync(file) ? read(file) : []);
  return {
    past: [...entries],
    append(entry) {
      write(file, "a", [entry]);
      entries.push(entry);
      if (entry.kind === "checkpoint" && entries.length >= COMPACT_AT) compact(entries);
    },
  };
}

function read(file) {
  const lines = textOf(file).split(/\r\n|\r|\n/);
  return lines.flatMap((line, i) => {
    if (line.trim() === "") return [];
    try {
      return [JSON.parse(line)];
    } catch (error) {
      // A crash can leave the start of one entry, with no end of line. The game never went on from that entry.
      const isTorn =
        i === lines.length - 1 && START_OF_A_LINE.startsWith(line.slice(0, START_OF_A_LINE.length));
      if (isTorn) return [];
      throw new SaveFileError(`Line ${i + 1} is not JSON: ${error.message}`);
    }
  });
}

function textOf(file) {
  try {
    // `stream` allows the last character to be torn.
    return new TextDecoder("utf-8", { fatal: true }).decode(readFileSync(file), { stream: true });
  } catch (error) {
    throw new SaveFileError(`It cannot be read as UTF-8 text: ${error.message}`);
  }
}

/** A crash leaves either the old file or the new one, since a rename is atomic. */
function replace(file, entries) {
  write(`${file}.new`, "w", entries);
  renameSync(`${file}.new`, file);
  // The rename is on the disk once the folder is. Windows cannot sync a folder.
  if (process.platform !== "win32") synced(dirname(file), "r", () => {});
}

function write(file, flags, entries) {
  const text = entries.map((entry) => `${JSON.stringify(entry)}\n`).join("");
  synced(file, flags, (descriptor) => writeFileSync(descriptor, text));
}

function synced(path, flags, use) {
  const descriptor = openSync(path, flags);
  try {
    use(descriptor);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
