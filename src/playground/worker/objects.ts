/* Numbers the objects that variables hold, so that the page can show which are one, and notes when they change. */
import type { Sight } from "../messages.js";

/** An object that has left the stack may soon be back, so this many stay watched. */
const MOST_WATCHED = 48;
/** How many objects are looked at from one variable, the nearest first, and how many items of each. */
const [MOST_REACHED, ITEMS] = [40, 24];

interface Known {
  readonly number: number;
  /** Those of all that it reaches, if it is watched. */
  contents: unknown[] | null;
  /** How often those have changed. */
  changes: number;
  /** Its last sight, as JSON. */
  sent: string;
}

export interface Looking {
  textOf(object: object): string;
  /** Whether it is the program's own, and so is worth looking into. */
  isPlain(value: unknown): value is object;
  storeOf(object: object): number | undefined;
}

export class Objects {
  private readonly known = new WeakMap<object, Known>();
  private count = 0;
  /** The longest unseen first. */
  private readonly watched = new Map<object, Known>();
  /** The numbers of those that stay watched, however long they go unseen. */
  kept: ReadonlySet<number> = new Set();

  constructor(private readonly looking: Looking) {}

  /** Gives its number. */
  see(object: object): number {
    const known = this.knownOf(object);
    this.watched.delete(object);
    this.watched.set(object, known);
    return known.number;
  }

  /** It grows whenever `changes` finds a change in a watched object, or in what that holds. */
  versionOf(object: object): number {
    return this.knownOf(object).changes;
  }

  /** Those that are new or different since the last call. */
  changes(): Sight[] {
    const changed: Sight[] = [];
    for (const [object, known] of this.watched) {
      const reached = [object];
      const [before, now] = [known.contents, this.contentsOf(reached)];
      if (before?.length !== now.length || now.some((item, index) => !Object.is(item, before[index]))) {
        known.contents = now;
        known.changes++;
        for (const each of reached) changed.push(...this.newSightOf(each, reached));
      }
      if (this.watched.size > MOST_WATCHED && !this.kept.has(known.number)) this.watched.delete(object);
    }
    return changed;
  }

  private knownOf(object: object): Known {
    let known = this.known.get(object);
    if (known === undefined)
      this.known.set(object, (known = { number: ++this.count, contents: null, changes: 0, sent: "" }));
    return known;
  }

  /** Far cheaper to compare than the text. It adds to `reached` the objects that it comes to. */
  private contentsOf(reached: object[]): unknown[] {
    const contents: unknown[] = [];
    for (const object of reached) {
      const size = forEachItem(object, (key, item) => {
        contents.push(key, item);
        if (typeof key === "object") this.reach(key, reached);
        if (typeof item === "object") this.reach(item, reached);
      });
      contents.push(size, this.looking.storeOf(object));
    }
    return contents;
  }

  private reach(value: unknown, reached: object[]): void {
    if (reached.length < MOST_REACHED && this.looking.isPlain(value) && !reached.includes(value))
      reached.push(value);
  }

  private newSightOf(object: object, reached: readonly object[]): Sight[] {
    const { looking } = this;
    const known = this.knownOf(object);
    const holds: [string, number][] = [];
    const add = (way: () => string, value: unknown): void => {
      if (looking.isPlain(value) && reached.includes(value)) holds.push([way(), this.knownOf(value).number]);
    };
    forEachItem(object, (key, item) => {
      add(() => " (a key)", key);
      add(() => wayTo(key, object), item);
    });
    const sight = {
      object: known.number,
      text: looking.textOf(object),
      holds,
      store: looking.storeOf(object),
    };
    const [before, now] = [known.sent, JSON.stringify(sight)];
    known.sent = now;
    return now === before ? [] : [sight];
  }
}

/** Visits the first few, calls no getter, and gives how many there are. */
function forEachItem(object: object, visit: (key: unknown, item: unknown) => void): number {
  try {
    if (Array.isArray(object)) {
      for (let index = 0; index < object.length && index < ITEMS; index++) visit(index, object[index]);
      return object.length;
    }
    if (object instanceof Map || object instanceof Set) {
      let count = 0;
      for (const [key, item] of object.entries()) {
        visit(object instanceof Map ? key : count, item);
        if (++count === ITEMS) break;
      }
      return object.size;
    }
    if (object instanceof Date) return Date.prototype.getTime.call(object);
    const keys = Object.keys(object);
    for (const key of keys.slice(0, ITEMS)) visit(key, Object.getOwnPropertyDescriptor(object, key)?.value);
    return keys.length;
  } catch {
    // A proxy may refuse to be looked at.
    return 0;
  }
}

function wayTo(key: unknown, holder: object): string {
  if (holder instanceof Set) return " (a member)";
  const text = typeof key === "string" ? JSON.stringify(key) : Object(key) === key ? "…" : String(key);
  if (holder instanceof Map) return `.get(${text})`;
  return typeof key === "string" && /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${text}]`;
}
