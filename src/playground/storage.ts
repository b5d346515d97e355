/*
 * What outlasts a reload, in `localStorage`. Each thing has a key of its own, so that two tabs do not undo each other's
 * work. The keys hold the version of the format: a later one gets a new number, and has to read these.
 *
 *   eff-vm/v1/open               the name of the program in the editor
 *   eff-vm/v1/page               the name of the page of the course that is on show
 *   eff-vm/v1/last/PAGE          the name of the program that was last worked on there
 *   eff-vm/v1/solved/PAGE        "true", once its exercise has passed its checks
 *   eff-vm/v1/own/PROGRAM        for a program of the user's own, its OwnRecord in JSON
 *   eff-vm/v1/edit/PROGRAM       its source, if that has been changed
 *   eff-vm/v1/discarded/PROGRAM  what its last Reset took away
 *   eff-vm/v1/theme              "light" or "dark"
 *   eff-vm/v1/size               the size of the type, in pixels
 */
type Folder = `${"last" | "solved" | "own" | "edit" | "discarded"}/`;
export type Key = "open" | "page" | "theme" | "size" | `${Folder}${string}`;

const PREFIX = "eff-vm/v1/";

/** For as long as the page is open, whatever the browser has refused to store. */
const refused = new Map<Key, string | null>();

export function load(key: Key): string | null {
  try {
    return refused.has(key) ? (refused.get(key) ?? null) : localStorage.getItem(PREFIX + key);
  } catch {
    return null;
  }
}

/** `null` removes it. Gives whether the browser has stored it. */
export function save(key: Key, value: string | null): boolean {
  try {
    if (value === null) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, value);
    refused.delete(key);
    return true;
  } catch {
    refused.set(key, value);
    return false;
  }
}

/** Stores all of them or none, and gives which. */
export function saveAll(changes: ReadonlyMap<Key, string>): boolean {
  const done: [Key, string | null][] = [];
  for (const [key, value] of changes) {
    done.unshift([key, load(key)]);
    if (save(key, value)) continue;
    for (const [changed, before] of done) save(changed, before);
    return false;
  }
  return true;
}

export function namesUnder(folder: Folder): string[] {
  const keys = new Set([...refused.keys()].map((key) => PREFIX + key));
  try {
    for (const key of Object.keys(localStorage)) keys.add(key);
  } catch {
    // The browser stores nothing for this page.
  }
  return [...keys]
    .filter((key) => key.startsWith(PREFIX + folder))
    .map((key) => key.slice((PREFIX + folder).length))
    .filter((name) => load(`${folder}${name}`) !== null)
    .sort();
}
