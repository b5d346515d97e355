import type * as t from "@babel/types";
import type { Clause } from "../analysis/clauses.js";
import type { ControlBody } from "../analysis/control-bodies.js";
import type { ConstantRead } from "../analysis/file-constants.js";
import type { Plan } from "../analysis/plans.js";
import type { Site } from "../analysis/sites.js";

/** One optimisation. It reads the facts in the records and fills in their decisions. It never changes or makes code. */
export interface Pass {
  readonly name: string;
  /** Runs before the clause is emitted. */
  readonly overClause?: (clause: Clause, file: Pick<FileRecord, "hasMarks">) => void;
  /** Runs after all clauses have been emitted, and before any body is. */
  readonly overBodies?: (file: FileRecord) => void;
}

export interface FileRecord {
  readonly plans: readonly Plan[];
  /** The reads of the constants at the top of the file. */
  readonly constants: ReadonlyMap<t.Node, ConstantRead>;
  /** The bodies of the controls in direct clauses. */
  readonly controls: readonly ControlBody[];
  /** See inspection.ts. */
  readonly isInspected: boolean;
  /** Whether the run time is known to have marks, and the other helpers that no release has. */
  readonly hasMarks: boolean;
}

/** The sites of all the bodies of a file. */
export function sitesOf({ plans }: FileRecord): Site[] {
  return plans.flatMap(({ sites }) => [...sites.values()]);
}
