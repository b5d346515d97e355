/* The walks of the built-in collections. Each branch keeps its own place, and reads the collection as it is now. */
import type { Operand } from "../machine/kernel/computation.js";
import { loopsOver, type Loop } from "../support/keyed-loops.js";

/** A place in a walk. Emitted code reads `done` and `value`. */
export interface Cursor<Place = unknown> {
  readonly walk: Walk;
  readonly done: boolean;
  readonly value: unknown;
  place: Place;
}

export interface Walk {
  after(cursor: Cursor, skips: boolean): Cursor;
  close?(isThrowing: boolean): void;
}

export function cursorAt(walk: Walk, place: unknown, value?: unknown): Cursor {
  return { walk, done: false, value, place };
}

export function endOf(walk: Walk): Cursor {
  return { walk, done: true, value: undefined, place: null };
}

const VIEWS = ["values", "keys", "entries"] as const;
type View = (typeof VIEWS)[number];

class IndexWalk implements Walk {
  constructor(
    private readonly array: ArrayLike<unknown>,
    private readonly view: View,
  ) {}

  after({ place: index }: Cursor<number>): Cursor {
    const { array, view } = this;
    if (index < array.length) {
      const value = view === "values" ? array[index] : view === "keys" ? index : [index, array[index]];
      return cursorAt(this, index + 1, value);
    }
    // This throws, as the iterator would, if the length is 0 because the buffer has been detached.
    if (ArrayBuffer.isView(array)) Reflect.apply(Int8Array.prototype.keys, array, []);
    return endOf(this);
  }
}

/** A `for…in` visits the keys that the object had at the start, and still has. */
export class PropertyWalk implements Walk {
  private readonly keys: string[] = [];

  constructor(private readonly object: object) {
    for (const key in object) this.keys.push(key);
  }

  after({ place }: Cursor<number>): Cursor {
    const { object, keys } = this;
    for (let index = place; index < keys.length; index++) {
      // A proxy may describe a property, and have no trap for `in`.
      if (Object.hasOwn(object, keys[index]) || keys[index] in object)
        return cursorAt(this, index + 1, keys[index]);
    }
    return endOf(this);
  }
}

/** The keys that a branch has visited, latest first, less those that it has seen deleted. */
interface Visit {
  readonly key: unknown;
  readonly earlier: Visit | null;
  readonly count: number;
  /** How often the collection had been refilled at the time. */
  readonly refills: number;
  /** Some branch has deleted the entry. Only a refill undoes that. */
  isDeleted: boolean;
}

/** The kind's own methods, which a subclass cannot change. */
interface Keyed {
  readonly has: (key: unknown) => boolean;
  readonly entries: () => Iterator<[unknown, unknown], undefined>;
}

/** Forgetting deleted keys is not worth a pass over fewer visits than this. */
const FEW_VISITS = 32;

/**
 * The entries of a `Set` or `Map` have no index. The branch that moved last has a native iterator. Any other gets a new
 * one, and skips the entries that it has visited. Those come first, in the order of the visits, since new ones go last.
 * That cannot tell a key that was deleted and added again, so the owner of a collection keeps exact places, by bookmarks.
 */
class KeyedWalk implements Walk, Loop {
  private iterator: Iterator<[unknown, unknown], undefined>;
  /** Where `iterator` stands, unless it has ended. */
  private latest: Visit | null | undefined = null;
  private refills: number;
  private mostVisits = FEW_VISITS;

  constructor(
    private readonly collection: object,
    private readonly view: View,
    private readonly kind: Keyed,
  ) {
    this.iterator = kind.entries.call(collection);
    this.refills = loopsOver.get(collection)?.refills ?? 0;
  }

  after({ place: last }: Cursor<Visit | null>): Cursor {
    const loops = loopsOver.get(this.collection);
    const refills = loops?.refills ?? 0;
    const isInPlace = last === this.latest && refills === this.refills;
    this.refills = refills;
    const entry = isInPlace ? this.iterator.next().value : this.seek(last);
    let earlier = last;
    if (last && (!this.has(last.key) || (entry && Object.is(entry[0], last.key)))) {
      last.isDeleted ||= last.refills === refills;
      earlier = last.earlier;
    }
    this.latest = entry && this.visit(entry[0], this.pruned(earlier));
    if (entry === undefined) {
      this.close();
      return endOf(this);
    }
    loops?.running.add(this);
    return cursorAt(this, this.latest, this.view === "entries" ? entry : entry[this.view === "keys" ? 0 : 1]);
  }

  close(): void {
    loopsOver.get(this.collection)?.running.delete(this);
  }

  bookmark(): () => void {
    const { collection, kind, latest } = this;
    const loops = loopsOver.get(collection);
    if (loops?.refills !== this.refills) return () => {};
    // An iterator cannot be copied or asked for its place, but what it has left can be counted.
    const passed = countOf(kind.entries.call(collection)) - countOf(this.iterator);
    const goBack = (): void => {
      this.iterator = kind.entries.call(collection);
      for (let index = 0; index < passed; index++) this.iterator.next();
      this.latest = latest;
      this.refills = loops.refills;
      loops.running.add(this);
    };
    goBack();
    return goBack;
  }

  private seek(last: Visit | null): [unknown, unknown] | undefined {
    this.iterator = this.kind.entries.call(this.collection);
    let entry = this.iterator.next().value;
    for (const key of this.keysUpTo(last))
      if (entry && Object.is(entry[0], key)) entry = this.iterator.next().value;
    return entry;
  }

  /** A loop that deletes as it goes would otherwise keep every key that it has seen. */
  private pruned(last: Visit | null): Visit | null {
    if (last === null || last.count < this.mostVisits) return last;
    // Of several visits to one key, only the latest can be to its present entry.
    const keys = [...new Set(this.keysUpTo(last).reverse())].reverse().filter((key) => this.has(key));
    this.mostVisits = Math.max(this.mostVisits, 4 * keys.length);
    if (keys.length === last.count) return last;
    return keys.reduce<Visit | null>((earlier, key) => this.visit(key, earlier), null);
  }

  private keysUpTo(last: Visit | null): unknown[] {
    const keys = [];
    for (let visit = last; visit; visit = visit.earlier)
      if (!visit.isDeleted || visit.refills !== this.refills) keys.push(visit.key);
    return keys.reverse();
  }

  private visit(key: unknown, earlier: Visit | null): Visit {
    return { key, earlier, count: (earlier?.count ?? 0) + 1, refills: this.refills, isDeleted: false };
  }

  private has(key: unknown): boolean {
    return this.kind.has.call(this.collection, key);
  }
}

function countOf(iterator: Iterator<unknown>): number {
  let count = 0;
  while (!iterator.next().done) count++;
  return count;
}

interface BuiltIn {
  readonly next: unknown;
  readonly start: (collection: Operand) => Cursor | undefined;
}

/** By the method that makes the iterator. */
const BUILT_INS = /* @__PURE__ */ (() => {
  const found = new Map<unknown, BuiltIn>();
  for (const view of VIEWS) {
    for (const sample of [[], new Int8Array()]) {
      found.set(sample[view], {
        next: sample[view]().next,
        start: (array) =>
          Array.isArray(array) || ArrayBuffer.isView(array)
            ? cursorAt(new IndexWalk(array as ArrayLike<unknown>, view), 0) // A DataView has no such method.
            : undefined,
      });
    }
    for (const sample of [new Set(), new Map()]) {
      const kind: Keyed = { has: sample.has, entries: sample.entries };
      found.set(sample[view], {
        next: sample[view]().next,
        start: (collection) => cursorAt(new KeyedWalk(collection, view, kind), null),
      });
    }
  }
  return found;
})();

/** The start of a walk that gives what `method` of `collection` and then `next` would, if they are built in. */
export function builtInWalk(collection: Operand, method: unknown, next: unknown): Cursor | undefined {
  const builtIn = BUILT_INS.get(method);
  return builtIn && builtIn.next === next ? builtIn.start(collection) : undefined;
}
