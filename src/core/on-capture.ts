import { requireEff, requireFunction } from "../machine/diagnostics/checks.js";
import { Computation } from "../machine/kernel/computation.js";
import type { Eff } from "../machine/eff.js";
import { asItIs, watchStep } from "../machine/watching.js";

/**
 * Runs `body`, and calls `notice` whenever it is captured in a continuation. A handler that changes its data in place
 * learns from this when to stop. `notice` is called in the middle of the capture: it must not throw, or run anything.
 */
export function onCapture<A, E>(notice: () => void, body: Eff<A, E>): Eff<A, E> {
  requireFunction(notice, "The function of onCapture");
  return new Computation(
    watchStep,
    { captured: notice, forPeek: asItIs },
    undefined,
    requireEff(body, "The body of onCapture"),
  );
}
