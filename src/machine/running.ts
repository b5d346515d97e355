import { lent } from "./delegation.js";
import { stepping } from "./diagnostics/stepping.js";
import { report } from "./diagnostics/trail.js";
import { lastCapture } from "./diagnostics/unhandled.js";
import type { Computation } from "./kernel/computation.js";
import { BOUNDARY, segment } from "./kernel/segments.js";
import { registers, suspend, SUSPENDED } from "./kernel/suspension.js";
import { trampoline } from "./kernel/trampoline.js";
import { current, FULL_ROOM, type Run } from "./runs.js";
import { mayRun } from "./steps.js";

/** Runs `m` on a stack of its own, until it gives a value or throws. */
export function runOnNewStack(m: Computation, run: Run): unknown {
  const outerRun = current.run;
  current.run = run;
  // A native generator that starts a run has been lent a place on another stack.
  lent.isOpen = false;
  try {
    const root = segment(BOUNDARY, null, null);
    suspend(root, m.step, m.a, m.b, m.c);
    return stepping.trampoline === null
      ? trampoline(root, FULL_ROOM, root, SUSPENDED, mayRun)
      : stepping.trampoline(run);
  } catch (error) {
    throw report(error, run.start);
  } finally {
    current.run = outerRun;
    // Nothing of a run that has ended may be kept alive.
    registers.top = registers.a = registers.b = registers.c = registers.saved = lastCapture.slice = null;
  }
}
