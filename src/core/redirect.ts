import { segment, setTargets, WATCH, type Segment } from "../machine/kernel/segments.js";
import type { Targets } from "../machine/kernel/targets.js";
import { asItIs } from "../machine/watching.js";

/** A mark whose targets `resolve` works out from the stack under it, now and at each resumption. */
export function redirectedSegment(top: Segment, resolve: (parent: Segment) => Targets | null): Segment {
  const entered = (mark: Segment): void => setTargets(mark, resolve(mark.parent));
  const mark = segment(WATCH, top, { entered, forPeek: asItIs });
  entered(mark);
  return mark;
}
