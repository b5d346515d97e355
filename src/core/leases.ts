/*
 * Note [Brackets share a mark]
 *
 * A resumption has to notice a bracket that has released, so a bracket runs under a watch mark. But a capture copies every
 * mark, and with one for each, nested brackets that wait would take quadratic time. Marks with no prompt between them are
 * always captured together. So a bracket uses the mark of one around it if it can, and the mark keeps the innermost lease.
 */
import { ReleasedError } from "../machine/diagnostics/errors.js";
import type { Step } from "../machine/kernel/computation.js";
import { BOUNDARY, PROMPT, WATCH, type Segment, type WatchMark } from "../machine/kernel/segments.js";
import type { Watcher } from "../machine/kernel/slices.js";

/** The watcher of a mark that brackets share. */
export class Leases implements Watcher {
  /** While no lease is open inside one that is released, the innermost speaks for all. */
  areInOrder = true;

  resuming(mark: WatchMark, next: Step): Step {
    for (let lease = mark.kept as Lease | null; lease !== null; lease = this.areInOrder ? null : lease.outer)
      lease.check();
    return next;
  }
}

/** One run of a bracket. */
export class Lease {
  isReleased = false;
  private openInside = 0;

  constructor(
    private readonly leases: Leases,
    readonly outer: Lease | null,
  ) {
    if (outer !== null) outer.openInside++;
    if (outer?.isReleased) leases.areInOrder = false;
  }

  release(): void {
    this.isReleased = true;
    if (this.outer !== null) this.outer.openInside--;
    if (this.openInside > 0) this.leases.areInOrder = false;
  }

  check(): void {
    if (!this.isReleased) return;
    throw new ReleasedError(
      "Cannot resume into a bracket that has already released its resource. " +
        "Put the bracket outside the handler that resumes many times, or after the choice.",
    );
  }
}

/** With no bound, a recursion that adds other marks would take quadratic time to search. */
const MARKS_SEARCHED = 4;

/** The mark that a bracket on `top` may share. It is the same when the bracket is left, or a copy of it. */
export function sharedMark(top: Segment): (WatchMark & { subject: Leases; kept: Lease | null }) | null {
  for (let mark = top; top.depth - mark.depth < MARKS_SEARCHED; mark = mark.parent) {
    if (mark.kind === PROMPT || mark.kind === BOUNDARY) break;
    // `bracket` makes every mark that has this subject.
    if (mark.kind === WATCH && mark.subject instanceof Leases) return mark as never;
  }
  return null;
}
