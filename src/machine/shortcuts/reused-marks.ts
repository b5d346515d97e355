/*
 * Note [Reused marks]
 *
 * Equals: making the mark of a clause, in the rule send.
 * Applies: when the last clause that ran on this segment was of the same operation. Its mark has left the stack, since the
 * segment is on top again. It is in no slice either: a capture would have taken the segment too, and cleared its memo.
 * Gains: the mark, and the search for the handlers that it sends to.
 */
import type { Controls, Operation } from "../kernel/handlers.js";
import { CLAUSE, segment, type Segment } from "../kernel/segments.js";
import { REUSED_MARKS } from "./switches.js";

export function clauseMark(top: Segment, operation: Operation, h: Controls | null): Segment {
  // A memo may also be a segment from further up: see pausing-in-place.ts.
  const last = top.memo;
  if (last === null || last.subject !== operation || last.parent !== top || last.frames !== null)
    return newClauseMark(top, operation, h);
  last.kept = h;
  return last;
}

function newClauseMark(top: Segment, operation: Operation, h: Controls | null): Segment {
  const mark = segment(CLAUSE, top, operation, h);
  // The memo of a prompt may be in use by forwarding.ts or resuming-once.ts.
  if (REUSED_MARKS && (top.memo === null || top.memo.kind === CLAUSE)) top.memo = mark;
  return mark;
}
