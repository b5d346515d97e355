/* Copies the part of a graph of objects that leads to some chosen ones, with its classes, identities and cycles. */
import { extentOf, typeOfView } from "./bytes.js";
import { forEachHeld, noteOf, putBack, type Note } from "./notes.js";
import { isObject, natureOf } from "./object-kinds.js";

interface Place {
  readonly note: Note;
  readonly hidden: string | null;
  readonly holders: object[];
}

/** `refuse` makes the error for an object of which a copy would lack something. */
export function copyChosen<A>(
  value: A,
  isChosen: (object: object) => boolean,
  refuse: (hidden: string) => Error,
): A {
  const places = survey(value);
  const needed = new Map([...places].filter(([object]) => isChosen(object)));
  const copies = new Map<unknown, object>();
  for (const [object, { note, hidden, holders }] of needed) {
    if (hidden !== null) throw refuse(hidden);
    if (!copies.has(object)) copies.set(object, blankFor(object, note, copies));
    for (const holder of holders) {
      const place = places.get(holder);
      if (place !== undefined) needed.set(holder, place);
    }
  }
  // A copy has the type of its original.
  const copyOf = <T>(held: T): T => (copies.get(held) as T | undefined) ?? held;
  for (const [object, { note }] of needed) {
    const copy = copyOf(object);
    const descriptors = note.descriptors.map((d) =>
      isObject(d.value) ? { ...d, value: copyOf(d.value) } : d,
    );
    putBack(copy, { ...note, descriptors, items: note.items.map(copyOf) });
    if (!note.isExtensible) Object.preventExtensions(copy);
  }
  return copyOf(value);
}

function survey(root: unknown): Map<object, Place> {
  const places = new Map<object, Place>();
  const reach = (value: unknown, holder?: object): void => {
    if (!isObject(value)) return;
    if (!places.has(value)) {
      const { kind, hidden } = natureOf(value);
      if (kind !== null) places.set(value, { note: noteOf(value, kind), hidden, holders: [] });
    }
    if (holder !== undefined) places.get(value)?.holders.push(holder);
  };
  reach(root);
  for (const [object, { note }] of places) forEachHeld(note, (held) => reach(held, object));
  return places;
}

/** A new object of the same built-in kind. Views of one buffer get one copy of it, which goes into `buffers`. */
function blankFor(object: object, { kind }: Note, buffers: Map<unknown, object>): object {
  if (kind === "fields") return {};
  if (kind === "Error") return withoutStack(new Error());
  if (kind !== "view" && kind !== "ArrayBuffer") return Reflect.construct(globalThis[kind], []);
  const { buffer, offset, length } = extentOf(object);
  const copy =
    buffers.get(buffer) ?? new Uint8Array(extentIsEmpty(buffer) ? [] : new Uint8Array(buffer)).buffer;
  buffers.set(buffer, copy);
  if (kind === "ArrayBuffer") return copy;
  const View = Reflect.get(globalThis, typeOfView(object));
  return new View(copy, offset, length / (View.BYTES_PER_ELEMENT ?? 1));
}

/** A detached buffer is empty, and takes no view. */
function extentIsEmpty(buffer: ArrayBuffer): boolean {
  return buffer.byteLength === 0;
}

function withoutStack(error: Error): Error {
  delete error.stack;
  return error;
}
