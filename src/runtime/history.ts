/*
 * Versions of a set of mutable cells. The cells hold the newest values; each other version holds the changes that
 * lead to it from its neighbour, one step nearer to the newest. So a commit takes constant time, going to a version
 * costs the changes on the way, and a version that no one holds is garbage.
 *
 * A cell does not exist in the versions before it, or beside its branch, but a closure may carry it there. It is
 * then a stray: it starts from the value that it had last, and what it is given there belongs to no version.
 */
interface Change {
  readonly cell: Cell;
  value: unknown;
}

/** The cells that were made between two versions. They come and go together. */
interface Litter {
  /** `null` while they exist. Otherwise the values that hide those of their branch. */
  strays: Map<Cell, unknown> | null;
}

export class Version {
  nearer: Version | null = null;
  changes: Change[] = [];
  /** The cells that exist in only one of this version and the nearer one. */
  litter: Litter | null = null;
}

export class Cell {
  readonly litter: Litter;
  private loggedIn: number;

  constructor(
    private readonly history: History,
    public versioned: unknown,
  ) {
    this.litter = history.head.litter ??= { strays: null };
    this.loggedIn = history.period;
  }

  read(): unknown {
    const { strays } = this.litter;
    return strays !== null && strays.has(this) ? strays.get(this) : this.versioned;
  }

  write(value: unknown): void {
    const { history, litter } = this;
    if (litter.strays !== null) return void litter.strays.set(this, value);
    if (this.loggedIn !== history.period) {
      this.loggedIn = history.period;
      history.head.changes.push({ cell: this, value: this.versioned });
    }
    this.versioned = value;
  }
}

export class History {
  /** The last version committed or checked out. Its changes undo the writes made since. */
  head = new Version();
  /** Counts the times that `head` has moved. A cell logs only its first write in each period. */
  period = 0;

  commit(): Version {
    if (this.head.changes.length > 0 || this.head.litter !== null) {
      this.head = this.head.nearer = new Version();
      this.period++;
    }
    return this.head;
  }

  checkOut(target: Version): void {
    this.commit();
    const path: Version[] = [];
    for (let version: Version | null = target; version !== null; version = version.nearer) path.push(version);
    path.reverse();
    const lastValues = new Map<Cell, unknown>();
    for (let i = 1; i < path.length; i++) {
      const [from, to] = [path[i - 1], path[i]];
      for (const change of to.changes) {
        const { cell, value } = change;
        if (!lastValues.has(cell)) lastValues.set(cell, cell.versioned);
        change.value = cell.versioned;
        cell.versioned = value;
      }
      if (to.litter !== null) to.litter.strays = to.litter.strays === null ? new Map() : null;
      from.changes = to.changes;
      from.litter = to.litter;
      from.nearer = to;
      to.changes = [];
      to.litter = to.nearer = null;
    }
    for (const [cell, value] of lastValues) cell.litter.strays?.set(cell, value);
    this.head = target;
    this.period++;
  }
}
