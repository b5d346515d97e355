/* Where a file's entries are kept. They are code that will be run, so it must be where no other user can write. */
import { existsSync, mkdirSync, statSync, type Stats } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { remembered } from "../project/project.js";
import { chosenDirectory } from "./settings.js";

/** `undefined` if there is no folder to trust. */
export function folderFor(file: string): string | undefined {
  const chosen = chosenDirectory();
  if (chosen !== undefined) return entriesIn(resolve(chosen));
  // An installed package's entries go to the project that installed it.
  return defaultFor(dirname(resolve(file).replace(/(?<=[\\/]node_modules)[\\/].*/s, "")));
}

/** Windows has neither owners nor modes to show, and keeps users apart by the folder's own access list. */
export function isPrivate(stats: Stats): boolean {
  return process.geteuid === undefined || (isOwn(stats) && (stats.mode & 0o022) === 0);
}

function isOwn({ uid }: Stats): boolean {
  return process.geteuid === undefined || uid === process.geteuid();
}

const defaultFor: (directory: string) => string | undefined = remembered((directory) => {
  try {
    const modules = join(directory, "node_modules");
    const isProject = existsSync(modules) && existsSync(join(directory, "package.json"));
    if (!isProject && dirname(directory) !== directory) return defaultFor(dirname(directory));
    const ofProject = isProject ? entriesInOwn(join(modules, ".cache", "eff-vm")) : undefined;
    return ofProject ?? entriesInOwn(join(usersCaches(), "eff-vm"));
  } catch {
    // The user has no home, or the process may not look there.
    return undefined;
  }
});

function usersCaches(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const named = process.platform === "win32" ? LOCALAPPDATA : XDG_CACHE_HOME;
  if (named && isAbsolute(named)) return named;
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

/** Under `sudo`, a new folder among another user's would be one that they could not remove. */
function entriesInOwn(directory: string): string | undefined {
  if (!isAbsolute(directory)) return undefined;
  let nearest = directory;
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  return isOwn(statSync(nearest)) ? entriesIn(directory) : undefined;
}

const entriesIn = remembered((directory): string | undefined => {
  const folder = join(directory, "entries");
  try {
    makeFolder(directory);
    makeFolder(folder, 0o700);
    const stats = statSync(folder);
    return stats.isDirectory() && isPrivate(stats) ? folder : undefined;
  } catch {
    return undefined;
  }
});

/** Node's own recursive `mkdir` never returns where a file system answers each attempt with ENOENT, as /proc does. */
function makeFolder(path: string, mode?: number): void {
  if (existsSync(path) || dirname(path) === path) return;
  makeFolder(dirname(path));
  try {
    mkdirSync(path, { mode });
  } catch (error) {
    // Another process may have just made it.
    if (!existsSync(path)) throw error;
  }
}
