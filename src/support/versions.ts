/*
 * Versions of a set of mutable cells, after Baker's rerooting. The cells hold the values of one version, the current one.
 * Each other version points one step towards it, with the changes that lie between the two. So going to a version costs
 * the changes on the way, which in a depth-first search are each made and undone once. Nothing points away from the
 * current version, and no version lists its cells, so what no one holds is garbage.
 *
 * The current version changes in place until it is committed. An old version keeps the steps from it to the current one
 * alive, so commit only when someone may come back.
 */

/** The time in which a version was changed. Apart from it, so that a cell does not keep the version alive. */
export class Era {
  /** Whether the current version is that one, or comes from it. Only then do the cells made in it exist. */
  isPresent = true;
  /** What those cells show while they do not exist, if they show anything: see strays.ts. */
  strays: Map<Cell, unknown> | null = null;

  /** `first` is the first era of the same history. */
  constructor(readonly first: Era | null) {}
}

export class Cell {
  /** The era whose log has its old content, or in which it was made. */
  loggedIn: Era;

  constructor(
    readonly birth: Era,
    public content: unknown,
  ) {
    this.loggedIn = birth;
  }

  get belongsToEffVm(): true {
    return true;
  }
}

/** What lies between a version and the one that it was made from. A cell is in it at most once. */
interface Step {
  readonly era: Era;
  readonly changes: { readonly cell: Cell; content: unknown }[];
}

export class Version {
  nearer: Version | null = null;
  toNearer: Step | null = null;
}

export class History {
  current = new Version();
  /** A cell that is born in it exists in every version. */
  readonly firstEra = new Era(null);
  /** The era of the current version, or `null` once that is committed. */
  private openEra: Era | null = this.firstEra;
  /** The log of the open era. The first has no version before it, and needs none. */
  private log: Step["changes"] | null = null;

  owns({ birth }: Cell): boolean {
    return (birth.first ?? birth) === this.firstEra;
  }

  /** The era for a new cell or a change. If the current version is committed, a new version takes its place. */
  era(): Era {
    if (this.openEra !== null) return this.openEra;
    const step: Step = { era: new Era(this.firstEra), changes: [] };
    this.current.toNearer = step;
    this.current = this.current.nearer = new Version();
    this.log = step.changes;
    return (this.openEra = step.era);
  }

  write(cell: Cell, content: unknown): void {
    if (cell.loggedIn !== this.openEra) {
      cell.loggedIn = this.era();
      this.log?.push({ cell, content: cell.content });
    }
    cell.content = content;
  }

  /** Gives the current version, which from now on does not change. */
  commit(): Version {
    this.openEra = this.log = null;
    return this.current;
  }

  /** Makes `target` current. `replaced` gets each cell that changes on the way, with what it held at the start. */
  checkOut(target: Version, replaced?: Map<Cell, unknown>): void {
    if (target === this.current) return;
    const path: Version[] = [];
    for (let version = target; version.nearer !== null; version = version.nearer) path.push(version);
    let from = this.commit();
    for (const to of path.reverse()) {
      if (to.toNearer !== null) cross(to.toNearer, replaced);
      from.nearer = to;
      from.toNearer = to.toNearer;
      to.nearer = to.toNearer = null;
      from = to;
    }
    this.current = target;
  }
}

/** Undoes a step, or does it again. Either way its log is left ready for the other. */
function cross({ era, changes }: Step, replaced?: Map<Cell, unknown>): void {
  for (const change of changes) {
    const { cell, content } = change;
    if (replaced?.has(cell) === false) replaced.set(cell, cell.content);
    change.content = cell.content;
    cell.content = content;
  }
  era.isPresent = !era.isPresent;
  era.strays = null;
}
