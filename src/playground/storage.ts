/*
 * What outlasts a reload, in `localStorage`. Each thing has a key of its own, so that two tabs do not undo each other's
 * work. The keys hold the version of the format: a later one gets a new number, and has to read these.
 *
 *   eff-vm/v1/open            the name of the program in the editor
 *   eff-vm/v1/page            the name of the page of the course that is on show
 *   eff-vm/v1/edit/PROGRAM    its source, if that has been changed
 *   eff-vm/v1/solved/PAGE     "true", once its exercise has passed its checks
 */
type Key = "open" | "page" | `edit/${string}` | `solved/${string}`;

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
