/*
 * An iterator cannot be copied any more than a generator can. So compiled loops hold a cursor, which never moves, and
 * each branch keeps its own place. A built-in collection is read directly: see live-walks.ts. Any other iterator fills a
 * list on demand, so that each item is read once. While only one branch can be in the loop, it needs no list.
 */
import type { Operand } from "../machine/kernel/computation.js";
import { describe, ReleasedError } from "../machine/diagnostics/errors.js";
import { builtInWalk, cursorAt, endOf, PropertyWalk, type Cursor, type Walk } from "./live-walks.js";
import { closeWalk, openWalk, type Period } from "./sole-walks.js";

/** The place of a cursor whose next item was not kept. */
const PASSED = /* @__PURE__ */ Symbol("passed");

/** The place of each cursor is the one that follows it, once that has been read. */
class IteratorWalk implements Walk {
  /** Once it is not open, the iterator is not called again. */
  private state: "open" | "exhausted" | "failed" | "closed" = "open";
  private error: unknown;
  /** `null` once a branch has left the loop. */
  private period: Period | null = openWalk();

  constructor(
    private readonly iterator: Operand,
    private readonly next: Operand,
  ) {}

  after(cursor: Cursor<Cursor | typeof PASSED | null>, skips: boolean): Cursor {
    if (cursor.place === PASSED) {
      throw new ReleasedError(
        "This branch needs an item of an iterator that a discarded branch has taken. " +
          "Copy the items into an array first: [...items].",
      );
    }
    if (cursor.place !== null) return cursor.place;
    const next = this.read(skips);
    cursor.place = this.period?.isOver === false ? PASSED : next;
    return next;
  }

  private read(skips: boolean): Cursor {
    if (this.state === "failed") throw this.error;
    if (this.state === "closed") {
      throw new ReleasedError(
        "This branch needs more from an iterator that another branch has closed by leaving its loop early. " +
          "Copy the items into an array first: [...items].",
      );
    }
    try {
      const result = requireObject(Reflect.apply(this.next, this.iterator, []), "An iterator's result");
      if (!result.done) return cursorAt(this, null, skips ? undefined : result.value);
      this.state = "exhausted";
      return endOf(this);
    } catch (error) {
      this.state = "failed";
      this.error = error;
      throw error;
    }
  }

  /** An iterator with no `return` stays open for the other branches. */
  close(isThrowing: boolean): void {
    if (this.period !== null) closeWalk(this.period);
    this.period = null;
    if (this.state !== "open") return;
    try {
      const method = this.iterator.return;
      if (method === undefined || method === null) return;
      this.state = "closed";
      requireObject(Reflect.apply(method, this.iterator, []), "An iterator's result");
    } catch (error) {
      // As in JavaScript, the exception that is leaving the loop wins.
      if (!isThrowing) throw error;
    }
  }
}

/**
 * A cursor that stands before the first item. `name` is how the user wrote the iterable. If that was a call such as
 * `collection.entries()`, then `view` is the name of the method.
 */
export function iterate(iterable: Operand, name?: string, collection?: Operand, view?: string): Cursor {
  const method = iterable?.[Symbol.iterator];
  if (typeof method !== "function") throw new TypeError(`${name ?? describe(iterable)} is not iterable`);
  const iterator = requireObject(Reflect.apply(method, iterable, []), "An iterator");
  const { next } = iterator;
  const isView = view !== undefined && iterator === iterable;
  const live = isView ? builtInWalk(collection, collection[view], next) : builtInWalk(iterable, method, next);
  // A program may have given the built-in iterators a `return`.
  return live && !("return" in iterator) ? live : cursorAt(new IteratorWalk(iterator, next), null);
}

/** The cursor of a `for…in`. */
export function enumerate(object: Operand): Cursor {
  return cursorAt(new PropertyWalk(Object(object)), 0);
}

/** A hole in an array pattern `skips` its item, whose value is not read. */
export function advance(cursor: Cursor, skips = false): Cursor {
  return cursor.done ? cursor : cursor.walk.after(cursor, skips);
}

export function restOfItems(cursor: Cursor): unknown[] {
  const items = [];
  for (let item = advance(cursor); !item.done; item = advance(item)) items.push(item.value);
  return items;
}

export function close(cursor: Cursor | null, isThrowing: boolean): void {
  cursor?.walk.close?.(isThrowing);
}

function requireObject(value: unknown, what: string): Operand {
  if ((typeof value === "object" && value !== null) || typeof value === "function") return value;
  throw new TypeError(`${what} must be an object, but it is ${describe(value)}`);
}
