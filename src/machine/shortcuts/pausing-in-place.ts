/*
 * Note [Pausing in place]
 *
 * Equals: a control that hands its continuation out of the run, and the one resumption of that in a new run.
 * Applies: to the outermost handler of a `PausingRun`, when no watch mark above it could notice a capture.
 * Gains: the slice, the `k` and the copy of each segment. The stack stays as it is, and the trampoline comes back to it.
 */
import type { DirectClause } from "../clause-tables.js";
import { OUTSIDE } from "../fresh-starts.js";
import { returnStep } from "../kernel/computation.js";
import type { Handler } from "../kernel/handlers.js";
import { WATCH, type Prompt, type Segment } from "../kernel/segments.js";
import { suspend } from "../kernel/suspension.js";
import { PAUSING_IN_PLACE } from "./switches.js";

/** `handler`, whose operation at `index` pauses the run. The registers then hold its argument and the top of the stack. */
export function pausingAt(handler: Handler, index: number): Handler {
  const { effect, clauses, takesControls, exit, places } = handler;
  const capturing = handler.directClauses[index];
  if (!PAUSING_IN_PLACE || capturing === null) return handler;
  const directClauses = handler.directClauses.slice();
  directClauses[index] = ((top, roomOrHops, a, b, c, prompt, operation) =>
    roomOrHops > 0 && (top.depth === prompt.depth || isUnwatched(top, prompt))
      ? suspend(OUTSIDE, returnStep, a, top)
      : capturing(top, roomOrHops, a, b, c, prompt, operation)) satisfies DirectClause;
  return { effect, clauses, directClauses, takesControls, exit, places };
}

/** Under this many marks, a pause looks only at those that are new since the last one. */
const MANY_MARKS = 32;

function isUnwatched(top: Segment, prompt: Prompt): boolean {
  let seen: Segment = prompt.memo ?? prompt;
  prompt.memo = null;
  for (let mark = top; mark !== seen;) {
    if (seen.depth < mark.depth) {
      if (mark.kind === WATCH) return false;
      mark = mark.parent;
    } else {
      // A segment that has been captured since has its link turned round.
      seen = seen.parent?.depth < seen.depth ? seen.parent : prompt;
    }
  }
  if (top.depth > MANY_MARKS) prompt.memo = top;
  return true;
}
