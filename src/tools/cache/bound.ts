/* Keeps a folder of entries under its bound, by removing those that have gone unused for longest. */
import { lstatSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

/** An entry, or the draft that a killed process has left of one. Nothing else is ever removed. */
const OURS = /^[\da-f]{64}(\.[\da-f-]{36})?$/;

const BLOCK = 4096;

/** The share of the bound that a process writes before it counts again, and so sees what others have written. */
const STRIDE = 1 / 8;

/** How many more bytes this process may write to each folder. */
const allowances = new Map<string, number>();

/** False if the entry could never fit. */
export function makeRoom(folder: string, bytes: number, maxBytes: number): boolean {
  const needed = onDisk(bytes);
  if (needed > maxBytes) return false;
  let allowance = allowances.get(folder) ?? 0;
  if (allowance < needed) {
    allowance = Math.max(needed, maxBytes * STRIDE);
    shrink(folder, maxBytes - allowance);
  }
  allowances.set(folder, allowance - needed);
  return true;
}

function shrink(folder: string, target: number): void {
  const entries = readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    const stats = OURS.test(name) ? lstatSync(path, { throwIfNoEntry: false }) : undefined;
    return stats?.isFile() ? [{ path, size: onDisk(stats.size), usedAt: stats.mtimeMs }] : [];
  });
  let kept = 0;
  for (const { path, size } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
    kept += size;
    if (kept > target) rmSync(path, { force: true });
  }
}

function onDisk(bytes: number): number {
  return Math.max(1, Math.ceil(bytes / BLOCK)) * BLOCK;
}
