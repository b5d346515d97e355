/*
 * An iterator cannot be copied any more than a generator can. So compiled loops walk a list that is filled from
 * the iterator on demand: each item is read once, and each branch keeps its own place.
 */
import type { Operand } from "../machine/kernel/computation.js";
import { describe, ReleasedError } from "../machine/diagnostics/errors.js";

/** A class: with a literal, V8 assumes that each field keeps its kind, and drops the loop's code when one does not. */
class Source {
  /** Once it is not open, the iterator is not called again. */
  state: "open" | "exhausted" | "failed" | "closed";
  error: unknown;
  /** The index of the next item of `array`. */
  index = 0;

  constructor(
    readonly iterator: Operand,
    readonly next: Operand,
    /** The array, if `next` would do nothing but read it. V8 is far quicker without that call. */
    readonly array: readonly unknown[] | null,
  ) {
    this.state = "open";
  }
}

export interface Cursor {
  readonly source: Source;
  readonly done: boolean;
  readonly value: unknown;
  following: Cursor | null;
}

const ARRAY_VALUES = /* @__PURE__ */ (() => [].values)();
const ARRAY_NEXT = /* @__PURE__ */ (() => [].values().next)();

/** A cursor that stands before the first item. `name` is how the user wrote the iterable. */
export function iterate(iterable: Operand, name?: string): Cursor {
  const method = iterable?.[Symbol.iterator];
  if (typeof method !== "function") throw new TypeError(`${name ?? describe(iterable)} is not iterable`);
  const iterator = requireObject(Reflect.apply(method, iterable, []), "An iterator");
  const { next } = iterator;
  const array = method === ARRAY_VALUES && next === ARRAY_NEXT && Array.isArray(iterable) ? iterable : null;
  return { source: new Source(iterator, next, array), done: false, value: undefined, following: null };
}

/** The cursor of a `for…in`. Leaving such a loop closes nothing, so the iterator has no `return`. */
export function enumerate(object: Operand): Cursor {
  const keys = (function* () {
    for (const key in object) yield key;
  })();
  return iterate({ [Symbol.iterator]: () => ({ next: () => keys.next() }) });
}

/** A hole in an array pattern `skips` its item, whose value is not read. */
export function advance(cursor: Cursor, skips = false): Cursor {
  return cursor.done ? cursor : (cursor.following ??= read(cursor.source, skips));
}

function read(source: Source, skips: boolean): Cursor {
  if (source.state === "failed") throw source.error;
  if (source.state === "closed") {
    throw new ReleasedError(
      "This branch needs more from an iterator that another branch has closed by leaving its loop early. " +
        "Copy the items into an array first: [...items].",
    );
  }
  try {
    const { array } = source;
    if (array === null) {
      const result = requireObject(Reflect.apply(source.next, source.iterator, []), "An iterator's result");
      if (!result.done)
        return { source, done: false, value: skips ? undefined : result.value, following: null };
    } else if (source.index < array.length) {
      return { source, done: false, value: array[source.index++], following: null };
    }
    source.state = "exhausted";
    return { source, done: true, value: undefined, following: null };
  } catch (error) {
    source.state = "failed";
    source.error = error;
    throw error;
  }
}

export function restOfItems(cursor: Cursor): unknown[] {
  const items = [];
  for (let item = advance(cursor); !item.done; item = advance(item)) items.push(item.value);
  return items;
}

/** An iterator with no `return`, such as an array's, stays open for the other branches. */
export function close(cursor: Cursor | null, isThrowing: boolean): void {
  if (cursor?.source.state !== "open") return;
  const { source } = cursor;
  try {
    const method = source.iterator.return;
    if (method === undefined || method === null) return;
    source.state = "closed";
    requireObject(Reflect.apply(method, source.iterator, []), "An iterator's result");
  } catch (error) {
    // As in JavaScript, the exception that is leaving the loop wins.
    if (!isThrowing) throw error;
  }
}

function requireObject(value: unknown, what: string): Operand {
  if ((typeof value === "object" && value !== null) || typeof value === "function") return value;
  throw new TypeError(`${what} must be an object, but it is ${describe(value)}`);
}
