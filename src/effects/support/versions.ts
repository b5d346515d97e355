/*
 * Versions of a set of cells, after Baker's rerooting. The cells hold the values of one version, the current one. Each
 * other version points one step towards it, with the changes that lie between the two. So going to a version costs the
 * changes on the way, which in a depth-first search are each made and undone once. Nothing points away from the current
 * version, and no version lists its cells, so what no one holds is garbage.
 */

/** The time in which a version was changed. Apart from it, so that a cell does not keep the version alive. */
interface Era {
  readonly history: History;
  /** Whether the current version is that one, or comes from it. */
  isPresent: boolean;
}

export class Cell {
  /** The era whose log has its old value, or in which it was made. */
  loggedIn: Era;

  constructor(
    readonly birth: Era,
    public value: unknown,
  ) {
    this.loggedIn = birth;
  }
}

/** What lies between a version and the one that it was made from. */
interface Step {
  readonly era: Era;
  readonly changes: { readonly cell: Cell; value: unknown }[];
}

export interface History {
  /** Goes up whenever someone may come back to the versions that there are. That freezes them all. */
  period: number;
}

export class Version {
  private nearer: Version | null = null;
  private toNearer: Step | null = null;
  private readonly period: number;
  readonly era: Era;
  /** The log of the step that made it, for as long as that may grow. */
  private changes: Step["changes"] = [];

  constructor(readonly history: History) {
    this.period = history.period;
    this.era = { history, isPresent: true };
  }

  /** Makes the cells hold this version's values. */
  checkOut(): void {
    if (this.nearer === null) return;
    const path: Version[] = [this];
    for (let version: Version | null = this.nearer; version !== null; version = version.nearer)
      path.push(version);
    for (let index = path.length - 1; index > 0; index--) {
      const [from, to] = [path[index], path[index - 1]];
      if (to.toNearer !== null) cross(to.toNearer);
      from.nearer = to;
      from.toNearer = to.toNearer;
      to.nearer = to.toNearer = null;
    }
  }

  /** The current version, with the same values as this one, that may be changed: this one, unless it is frozen. */
  unfrozen(): Version {
    this.checkOut();
    if (this.period === this.history.period) return this;
    const next = new Version(this.history);
    this.changes = [];
    this.nearer = next;
    this.toNearer = { era: next.era, changes: next.changes };
    return next;
  }

  /** For what `unfrozen` has just given. */
  write(cell: Cell, value: unknown): void {
    const { era, changes } = this;
    if (cell.loggedIn !== era) changes.push({ cell, value: cell.value });
    cell.loggedIn = era;
    cell.value = value;
  }
}

/** Undoes a step, or does it again. Either way the log is left ready for the other. */
function cross({ era, changes }: Step): void {
  for (const change of changes.reverse())
    [change.cell.value, change.value] = [change.value, change.cell.value];
  era.isPresent = !era.isPresent;
}
