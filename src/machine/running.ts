import { lent } from "./delegation.js";
import { stepping } from "./diagnostics/stepping.js";
import { report } from "./diagnostics/trail.js";
import { lastCapture } from "./diagnostics/unhandled.js";
import { rootTrampoline } from "./fresh-starts.js";
import type { Computation } from "./kernel/computation.js";
import { BOUNDARY, segment, type Segment } from "./kernel/segments.js";
import { registers, suspend, SUSPENDED } from "./kernel/suspension.js";
import { current, type Run } from "./runs.js";
import { mayRun } from "./steps.js";

/** Runs `m` on a stack of its own, until it gives a value or throws. */
export function runOnNewStack(m: Computation, run: Run): unknown {
  const outer = enterRun(run);
  try {
    const root = segment(BOUNDARY, null, null);
    suspend(root, m.step, m.a, m.b, m.c);
    return runSuspended(root, run);
  } catch (error) {
    throw report(error, run.start);
  } finally {
    leaveRun(run, outer);
  }
}

/** Runs the step in the registers, which stands on `root`. */
export function runSuspended(root: Segment, run: Run): unknown {
  return stepping.trampoline === null
    ? rootTrampoline(root, root, SUSPENDED, mayRun)
    : stepping.trampoline(run);
}

/** Gives the run that was under way. Each run counts its own growth, or an inner one could keep an outer from being measured. */
export function enterRun(run: Run): Run | null {
  const outer = current.run;
  if (outer !== null) outer.growth = registers.growth;
  registers.growth = run.growth;
  current.run = run;
  // A native generator that starts a run has been lent a place on another stack.
  lent.isOpen = false;
  return outer;
}

export function leaveRun(run: Run, outer: Run | null): void {
  run.growth = registers.growth;
  if (outer !== null) registers.growth = outer.growth;
  current.run = outer;
  // Nothing of a run that has ended may be kept alive.
  registers.top = registers.a = registers.b = registers.c = registers.saved = lastCapture.slice = null;
}
