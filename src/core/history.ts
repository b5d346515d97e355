/*
 * Versions of a set of mutable cells. The cells hold the newest values; each other version holds the changes that
 * lead to it from its neighbour, one step nearer to the newest. So a commit takes constant time, going to a version
 * costs the changes on the way, and a version that no one holds is garbage.
 */
interface Change {
  readonly cell: Cell;
  value: unknown;
}

export class Version {
  nearer: Version | null = null;
  changes: Change[] = [];

  /** `depth` is how many commits lead up to it. */
  constructor(readonly depth: number) {}
}

export class Cell {
  /** The depth of the first version that has this cell. */
  readonly bornAt: number;
  hasFirstValueLogged = false;
  private loggedIn: number;

  constructor(
    private readonly history: History,
    public current: unknown,
  ) {
    this.bornAt = history.head.depth + 1;
    this.loggedIn = history.period;
    history.isDirty = true;
  }

  write(value: unknown): void {
    const { history } = this;
    if (this.loggedIn !== history.period) {
      this.loggedIn = history.period;
      history.head.changes.push({ cell: this, value: this.current });
      history.isDirty = true;
    }
    this.current = value;
  }
}

export class History {
  /** The last version committed or checked out. Its changes undo the writes made since. */
  head = new Version(0);
  /** Counts the times that `head` has moved. A cell logs only its first write in each period. */
  period = 0;
  isDirty = false;

  commit(): Version {
    if (this.isDirty) {
      const next = new Version(this.head.depth + 1);
      this.head.nearer = next;
      this.head = next;
      this.isDirty = false;
      this.period++;
    }
    return this.head;
  }

  checkOut(target: Version): void {
    const start = this.commit();
    const path: Version[] = [];
    for (let version: Version | null = target; version !== null; version = version.nearer) path.push(version);
    path.reverse();
    const forkDepth = path.reduce((least, { depth }) => Math.min(least, depth), start.depth);
    const leftBehind = new Map<Cell, unknown>();
    for (let i = 1; i < path.length; i++) {
      const [from, to] = [path[i - 1], path[i]];
      for (const change of to.changes) {
        const { cell, value } = change;
        if (to.depth < from.depth && cell.bornAt > forkDepth && !leftBehind.has(cell))
          leftBehind.set(cell, cell.current);
        change.value = cell.current;
        cell.current = value;
      }
      from.changes = to.changes;
      from.nearer = to;
      to.changes = [];
      to.nearer = null;
    }
    // A cell made after the fork does not exist in `target`, but a closure may have carried it out of its branch.
    // It keeps the value that the branch gave it, and the way back into the branch learns to reset it.
    for (const [cell, last] of leftBehind) {
      if (!cell.hasFirstValueLogged)
        path[start.depth - cell.bornAt]?.changes.push({ cell, value: cell.current });
      cell.hasFirstValueLogged = true;
      cell.current = last;
    }
    this.head = target;
    this.period++;
  }
}
