/* Watches the variables that no frame holds, such as a module's, and which all branches therefore share. */
import type { Variable } from "../messages.js";
import type { Inspector } from "./inspector.js";

const MOST_WATCHED = 32;

interface Watched {
  readonly name: string;
  readonly read: () => unknown;
  now?: { readonly value: unknown; readonly shown: Variable[1] };
  before?: { readonly value: unknown; readonly version: number };
  /** The last run whose branches have changed it. */
  changedIn?: number;
}

export class OuterVariables {
  /** By the site of their scope. A later call of a function takes the place of an earlier one. */
  private readonly scopes = new Map<number, Watched[]>();
  private watched: Watched[] = [];
  private lastRun = 0;
  private readonly branchingRuns = new Set<number>();

  constructor(private readonly inspector: Inspector) {}

  declare(site: number, readers: Record<string, () => unknown>): void {
    this.scopes.set(
      site,
      Object.entries(readers).map(([name, read]) => ({ name, read })),
    );
    this.watched = [...this.scopes.values()].flat().slice(-MOST_WATCHED);
  }

  /** To be called before the objects of a step are compared. */
  read(): void {
    for (const variable of this.watched) {
      try {
        const value = variable.read();
        variable.now = { value, shown: this.inspector.shown(value) };
      } catch {
        // It has not been initialised yet.
      }
    }
  }

  /** Those that have changed in `run` since its first capture. To be called after the objects are compared. */
  changedIn(run: number, isCapture: boolean): Variable[] {
    const isInBranch = run === this.lastRun && this.branchingRuns.has(run);
    this.lastRun = run;
    if (isCapture) this.branchingRuns.add(run);
    return this.watched.flatMap((variable): Variable[] => {
      const { name, now, before } = variable;
      if (now === undefined) return [];
      const { value, shown } = now;
      const version =
        typeof value === "object" && value !== null ? this.inspector.objects.versionOf(value) : 0;
      if (isInBranch && before && (!Object.is(before.value, value) || before.version !== version))
        variable.changedIn = run;
      variable.before = { value, version };
      return variable.changedIn === run ? [[name, shown]] : [];
    });
  }
}
