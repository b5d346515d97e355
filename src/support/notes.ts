/* A note holds what one object contains at one time, one level deep, so that it can be compared and put back. */
import { bytesOf } from "./bytes.js";
import { loopsOver } from "./keyed-loops.js";
import type { Kind } from "./object-kinds.js";

type Descriptor = Readonly<PropertyDescriptor>;

export interface Note {
  readonly kind: Kind;
  readonly prototype: object | null;
  readonly isExtensible: boolean;
  /** An array with no holes, whose own properties are all plain elements. They are its `items`, and it has no `keys`. */
  readonly isDense: boolean;
  readonly keys: readonly PropertyKey[];
  readonly descriptors: readonly Descriptor[];
  /** The elements of a dense array or a set, the keys and values of a map by turns, or the time of a date. */
  readonly items: readonly unknown[];
  readonly bytes: Uint8Array | null;
}

const NONE: readonly never[] = [];

/** `wasDense` spares the look at each element's descriptor, which costs far more than the copy. */
export function noteOf(object: object, kind: Kind, wasDense = false): Note {
  const isDense = Array.isArray(object) && (wasDense ? isStillDense(object) : isDenseArray(object));
  // The keys of a view are as many as its elements.
  const keys = isDense || kind === "view" ? NONE : Reflect.ownKeys(object);
  return {
    kind,
    prototype: Object.getPrototypeOf(object),
    isExtensible: Object.isExtensible(object),
    isDense,
    keys,
    descriptors: keys.map((key) => descriptorOf(object, key)),
    items: isDense ? elementsOf(object) : itemsOf(object, kind),
    bytes: kind === "view" || kind === "ArrayBuffer" ? bytesOf(object).slice() : null,
  };
}

function descriptorOf(object: object, key: PropertyKey): Descriptor {
  return Object.getOwnPropertyDescriptor(object, key) ?? {};
}

function isDenseArray(array: unknown[]): boolean {
  if (!Object.isExtensible(array) || Reflect.ownKeys(array).length !== array.length + 1) return false;
  for (let index = 0; index < array.length; index++) {
    const { writable, enumerable, configurable } = descriptorOf(array, index);
    if (!(writable && enumerable && configurable)) return false;
  }
  return true;
}

function isStillDense(array: unknown[]): boolean {
  // Unlike its keys, its values need no string for each index.
  if (Object.values(array).length !== array.length) return false;
  // A hole and a named property would cancel out.
  for (let index = 0; index < array.length; index++)
    if (array[index] === undefined && !(index in array)) return false;
  return Object.isExtensible(array) && Object.getOwnPropertySymbols(array).length === 0;
}

/** `slice` would call the constructor of a subclass. */
function elementsOf(array: unknown[]): unknown[] {
  const items = [];
  for (let index = 0; index < array.length; index++) items.push(array[index]);
  return items;
}

function itemsOf(object: object, kind: Kind): readonly unknown[] {
  if (kind === "Date") return [Date.prototype.getTime.call(object)];
  if (kind === "Set") return [...Set.prototype.values.call(object)];
  if (kind !== "Map") return NONE;
  const items: unknown[] = [];
  Map.prototype.forEach.call(object, (value, key) => items.push(key, value));
  return items;
}

export function matches(object: object, note: Note): boolean {
  if (Object.isExtensible(object) !== note.isExtensible || Object.getPrototypeOf(object) !== note.prototype)
    return false;
  if (note.isDense) return Array.isArray(object) && areSame(object, note.items) && isStillDense(object);
  if (note.bytes !== null && !areSameBytes(bytesOf(object), note.bytes)) return false;
  return note.kind === "view" || (hasProperties(object, note) && hasItems(object, note));
}

function hasItems(object: object, { kind, items }: Note): boolean {
  if (kind !== "Map" && kind !== "Set") return kind !== "Date" || areSame(itemsOf(object, kind), items);
  let index = 0;
  let isSame = true;
  if (kind === "Set")
    Set.prototype.forEach.call(object, (item) => (isSame &&= Object.is(item, items[index++])));
  else
    Map.prototype.forEach.call(object, (value, key) => {
      isSame &&= Object.is(key, items[index++]) && Object.is(value, items[index++]);
    });
  return isSame && index === items.length;
}

function areSame(these: readonly unknown[], those: readonly unknown[]): boolean {
  if (these.length !== those.length) return false;
  for (let index = 0; index < those.length; index++) if (!Object.is(these[index], those[index])) return false;
  return true;
}

function areSameBytes(these: Uint8Array, those: Uint8Array): boolean {
  if (these.length !== those.length) return false;
  for (let index = 0; index < those.length; index++) if (these[index] !== those[index]) return false;
  return true;
}

function hasProperties(object: object, { keys, descriptors }: Note): boolean {
  const present = Reflect.ownKeys(object);
  if (present.length !== keys.length) return false;
  for (let index = 0; index < keys.length; index++) {
    const key = present[index];
    if (key !== keys[index]) return false;
    const now = descriptorOf(object, key);
    if (!Object.is(now.value, descriptors[index].value) || !areAlike(now, descriptors[index])) return false;
  }
  return true;
}

/** In all but their values. */
function areAlike(a: Descriptor, b: Descriptor): boolean {
  if (a.writable !== b.writable || a.enumerable !== b.enumerable || a.configurable !== b.configurable)
    return false;
  return a.writable !== undefined || (a.get === b.get && a.set === b.set);
}

/** Makes `object` as `note` says. Gives false if the language forbids that, as it does after a `freeze`. */
export function putBack(object: object, note: Note): boolean {
  if (note.isExtensible && !Object.isExtensible(object)) return false;
  if (Object.getPrototypeOf(object) !== note.prototype) Reflect.setPrototypeOf(object, note.prototype);
  if (note.isDense && Array.isArray(object)) return putBackElements(object, note.items);
  if (note.bytes !== null) {
    const bytes = bytesOf(object);
    if (bytes.length !== note.bytes.length) return false;
    bytes.set(note.bytes);
  }
  putBackItems(object, note);
  return note.kind === "view" || putBackProperties(object, note);
}

function putBackElements(array: unknown[], items: readonly unknown[]): boolean {
  if (!isStillDense(array)) for (const key of Reflect.ownKeys(array)) Reflect.deleteProperty(array, key);
  try {
    if (array.length > items.length) array.length = items.length;
    for (let index = 0; index < items.length; index++) array[index] = items[index];
    return true;
  } catch {
    return false;
  }
}

function putBackItems(object: object, { kind, items }: Note): void {
  if (kind === "Date") Date.prototype.setTime.call(object, Number(items[0]));
  else if (kind === "Map") putBackEntries(object, items);
  else if (kind === "Set") putBackMembers(object, items);
}

/** A key goes to the end when it is added, so all from the first that is out of place are added again. */
function putBackEntries(map: object, items: readonly unknown[]): void {
  const { forEach, set, delete: remove } = Map.prototype;
  let index = 0;
  let isInPlace = true;
  forEach.call(map, (value, key) => {
    isInPlace &&= index < items.length && Object.is(key, items[index]);
    if (!isInPlace) return void remove.call(map, key);
    if (!Object.is(value, items[index + 1])) set.call(map, key, items[index + 1]);
    index += 2;
  });
  if (!isInPlace || index < items.length) noteRefill(map);
  for (; index < items.length; index += 2) set.call(map, items[index], items[index + 1]);
}

function putBackMembers(set: object, items: readonly unknown[]): void {
  const { forEach, add, delete: remove } = Set.prototype;
  let index = 0;
  let isInPlace = true;
  forEach.call(set, (item) => {
    isInPlace &&= index < items.length && Object.is(item, items[index]);
    if (isInPlace) index++;
    else remove.call(set, item);
  });
  if (!isInPlace || index < items.length) noteRefill(set);
  for (; index < items.length; index++) add.call(set, items[index]);
}

function noteRefill(collection: object): void {
  const loops = loopsOver.get(collection);
  if (loops) loops.refills++;
}

function putBackProperties(object: object, { keys, descriptors }: Note): boolean {
  const present = Reflect.ownKeys(object);
  // As in a map, the order of the keys counts.
  let inPlace = 0;
  while (inPlace < present.length && present[inPlace] === keys[inPlace]) inPlace++;
  let isDone = true;
  for (let index = present.length - 1; index >= inPlace; index--)
    if (!Reflect.deleteProperty(object, present[index]) && !keys.includes(present[index])) isDone = false;
  for (let index = 0; index < keys.length; index++) {
    const now = descriptorOf(object, keys[index]);
    const then = descriptors[index];
    if (Object.is(now.value, then.value) && areAlike(now, then)) continue;
    // An assignment is far quicker than a definition.
    if (now.writable && areAlike(now, then) && !Array.isArray(object))
      Reflect.set(object, keys[index], then.value);
    else if (!Reflect.defineProperty(object, keys[index], then)) isDone = false;
  }
  return isDone;
}

/** Calls `visit` with each value that the note holds. */
export function forEachHeld({ descriptors, items }: Note, visit: (value: unknown) => void): void {
  for (const { value } of descriptors) visit(value);
  for (const item of items) visit(item);
}

/** Whether the object can never change again. */
export function isFinal({ kind, isExtensible, descriptors }: Note): boolean {
  if (isExtensible || (kind !== "fields" && kind !== "Array" && kind !== "Error")) return false;
  return descriptors.every(({ writable, configurable }) => !writable && !configurable);
}
