/* A look at the first members of an object, which runs none of the program's code. */
import { bytesOf } from "../support/bytes.js";
import type { Note } from "../support/notes.js";
import { fieldOf, type Kind } from "../support/object-kinds.js";

/** By index or key, in no order, so that a branch may take a member out and put it back. */
export interface Glance {
  readonly size: number;
  readonly members: Map<unknown, unknown>;
}

/** The keys of an object can only be listed all at once, so one that has proved large is not listed again. */
const tooWide = /* @__PURE__ */ new WeakSet<object>();
const MOST_KEYS = 10_000;

/** Looks at no more than `most` members. */
export function glanceAt(object: object, kind: Kind, most: number): Glance {
  const members = new Map<unknown, unknown>();
  if (kind === "Map" || kind === "Set") {
    const { prototype } = globalThis[kind];
    const size: number = Reflect.get(prototype, "size", object);
    // Which members come first depends on the order.
    if (size <= most)
      for (const [key, value] of Reflect.apply(prototype.entries, object, [])) members.set(key, value);
    return { size, members };
  }
  if (kind === "Date") return { size: Date.prototype.getTime.call(object), members };
  if (kind === "view" || kind === "ArrayBuffer") return glanceAtBytes(bytesOf(object), most);
  if (Array.isArray(object)) {
    for (let index = 0; index < Math.min(object.length, most); index++)
      members.set(index, fieldOf(object, index));
    return { size: object.length, members };
  }
  const keys = tooWide.has(object) ? null : Reflect.ownKeys(object);
  if (keys === null || keys.length > MOST_KEYS) {
    tooWide.add(object);
    return { size: Infinity, members };
  }
  // Reading the `stack` of an error may run a program's `prepareStackTrace`.
  if (keys.length <= most)
    for (const key of keys) if (kind !== "Error" || key !== "stack") members.set(key, fieldOf(object, key));
  return { size: keys.length, members };
}

function glanceAtBytes(bytes: Uint8Array, most: number): Glance {
  return { size: bytes.length, members: new Map(bytes.subarray(0, most).entries()) };
}

/** Whether `now` shows any change from `then`. */
export function differs(then: Glance, now: Glance): boolean {
  if (!Object.is(then.size, now.size)) return true;
  for (const [key, value] of then.members)
    if (!now.members.has(key) || !Object.is(value, now.members.get(key))) return true;
  return false;
}

/** The glance that an object would give, were it put back as in `note`. */
export function glanceAtNote({ kind, isDense, keys, descriptors, items, bytes }: Note, most: number): Glance {
  if (bytes !== null) return glanceAtBytes(bytes, most);
  if (kind === "Date") return { size: Number(items[0]), members: new Map() };
  const members = new Map<unknown, unknown>();
  if (kind === "Map") {
    for (let index = 0; index < Math.min(items.length, 2 * most); index += 2)
      members.set(items[index], items[index + 1]);
    return { size: items.length / 2, members };
  }
  if (kind === "Set" || isDense) {
    items.slice(0, most).forEach((item, index) => members.set(isDense ? index : item, item));
    return { size: items.length, members };
  }
  if (kind !== "Array") {
    keys.slice(0, most + 1).forEach((key, index) => members.set(key, descriptors[index].value));
    return { size: keys.length, members };
  }
  const size: number = descriptors[keys.indexOf("length")].value;
  const held = new Map(keys.slice(0, most).map((key, index) => [key, descriptors[index].value]));
  for (let index = 0; index < Math.min(size, most); index++) members.set(index, held.get(`${index}`));
  return { size, members };
}
