/*
 * One file for each key: a line with the format's version and a checksum, and then JSON. A file appears whole, by a
 * rename, so there are no locks. Whatever goes wrong, the entry is merely missing.
 */
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { makeRoom } from "./bound.js";
import { digest } from "./digest.js";
import { isPrivate } from "./place.js";

const FORMAT = "eff-vm-cache/1";

/** An entry's time says when it was last used, to within this many milliseconds. */
const TOUCH_AFTER = 60 * 60 * 1000;

/** The checksum covers the key, so that an entry is good only under its own name. */
function headerOf(key: string, body: Uint8Array): string {
  return `${FORMAT} ${digest(key, body)}\n`;
}

export function readEntry(folder: string, key: string): unknown {
  let descriptor: number | undefined;
  try {
    // A named pipe in its place must not make us wait.
    descriptor = fs.openSync(join(folder, key), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile() || !isPrivate(stats)) return undefined;
    const bytes = fs.readFileSync(descriptor);
    const start = bytes.indexOf("\n") + 1;
    const body = bytes.subarray(start);
    if (bytes.toString("latin1", 0, start) !== headerOf(key, body)) return undefined;
    if (Date.now() - stats.mtimeMs > TOUCH_AFTER)
      ifPossible(() => fs.utimesSync(join(folder, key), new Date(), new Date()));
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

export function writeEntry(folder: string, key: string, content: unknown, maxBytes: number): void {
  const draft = join(folder, `${key}.${randomUUID()}`);
  try {
    const body = Buffer.from(JSON.stringify(content));
    const bytes = Buffer.concat([Buffer.from(headerOf(key, body)), body]);
    if (!makeRoom(folder, bytes.length, maxBytes)) return;
    fs.writeFileSync(draft, bytes, { flag: "wx", mode: 0o600 });
    fs.renameSync(draft, join(folder, key));
  } catch {
    ifPossible(() => fs.unlinkSync(draft));
  }
}

function ifPossible(change: () => void): void {
  try {
    change();
  } catch {
    // A read-only cache is still good to read.
  }
}
