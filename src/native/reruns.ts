/*
 * The warning about a generator object that one branch runs twice. JavaScript would give `undefined` the second time, but
 * the machine runs the call again, as it has to for another branch: see Note [Claims] in marks.ts. Two runs are surely in one
 * branch if no continuation has been resumed for a second time between them.
 */
import type { Slice } from "../machine/kernel/slices.js";
import { warn } from "../machine/diagnostics/warnings.js";
import { functionName, type Body } from "./bodies.js";

/** Remembering a slice is slow, so after this many since a module was loaded, any resumption is taken for a second one. */
const MOST_SLICES = 100_000;
let slicesToRemember = 0;
/** `null` while nobody tells of resumptions. */
let resumed: WeakSet<Slice> | null = null;
let branch = 0;

/** From now on, the caller has to give `noteResumption` each slice that may be resumed twice. */
export function startCountingBranches(): void {
  resumed ??= new WeakSet();
  slicesToRemember = MOST_SLICES;
}

export function noteResumption(slice: Slice): void {
  if (resumed === null) return;
  if (slicesToRemember === 0 || resumed.has(slice)) branch++;
  else {
    slicesToRemember--;
    resumed.add(slice);
  }
}

export function currentBranch(): number {
  return branch;
}

/** An object of `body`, which was last run in `earlierBranch`, is run again. */
export function noteRerun(body: Body, earlierBranch: number): void {
  if (resumed === null || earlierBranch !== branch) return;
  warn(
    `One branch gives the same object of the generator ${functionName(body)} to yield* twice, so its call runs again, ` +
      "where JavaScript would give undefined. Keep the first result in a variable, or call the generator again.",
    "",
  );
}
