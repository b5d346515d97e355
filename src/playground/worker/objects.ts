/* Numbers the objects that variables hold, so that the page can show which are one, and notes when they change. */
import type { Step } from "../messages.js";

/** An object that is not on the stack may still be in a continuation on show, so this many stay watched. */
const MOST_WATCHED = 48;
/** As far as `show` looks. */
const [LEVELS, ITEMS] = [3, 12];

interface Known {
  readonly number: number;
  contents: unknown[] | null;
}

export class Objects {
  private readonly known = new WeakMap<object, Known>();
  private count = 0;
  /** The longest unseen first. */
  private readonly watched = new Map<object, Known>();

  constructor(private readonly textOf: (object: object) => string) {}

  /** Gives its number. */
  see(object: object): number {
    const known = this.known.get(object) ?? { number: ++this.count, contents: null };
    this.known.set(object, known);
    this.watched.delete(object);
    this.watched.set(object, known);
    return known.number;
  }

  /** Those that are new or different since the last call. */
  changes(): NonNullable<Step["objects"]> {
    const changed: [number, string][] = [];
    for (const [object, known] of this.watched) {
      const [before, now] = [known.contents, contentsOf(object)];
      if (before?.length !== now.length || now.some((item, index) => !Object.is(item, before[index]))) {
        known.contents = now;
        changed.push([known.number, this.textOf(object)]);
      }
      if (this.watched.size > MOST_WATCHED) this.watched.delete(object);
    }
    return changed;
  }
}

/** Far cheaper to compare than the text. */
function contentsOf(object: object): unknown[] {
  const contents: unknown[] = [];
  function add(value: unknown, levels: number): void {
    contents.push(value);
    if (typeof value !== "object" || value === null || levels === 0) return;
    const items = Array.isArray(value)
      ? value
      : value instanceof Set
        ? [...value]
        : value instanceof Map
          ? [...value].flat()
          : fieldsOf(value);
    contents.push(items.length);
    for (let index = 0; index < items.length && index < 2 * ITEMS; index++) add(items[index], levels - 1);
  }
  try {
    add(object, LEVELS);
  } catch {
    // A proxy may refuse to be looked at.
  }
  return contents;
}

function fieldsOf(object: object): unknown[] {
  return Object.keys(object).flatMap((key) => [key, Object.getOwnPropertyDescriptor(object, key)?.value]);
}
