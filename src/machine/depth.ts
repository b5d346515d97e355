import { splicedFrames, type Frame } from "./frames.js";
import { isRoot, type Segment } from "./segments.js";

export const DEFAULT_MAX_DEPTH = 2_200_000;

/** A scoped operation takes three segments (clause, `locally`, prompt), and counts as one level. */
const SEGMENTS_PER_LEVEL = 3;

/**
 * How much the stack may grow before it has to be measured again, or -1 if it is deeper than `maxDepth`.
 * Measuring walks the whole stack, so it is not done again before an eighth of the limit has been added.
 */
export function roomToGrow(top: Segment, maxDepth: number): number {
  let frames = 0;
  let segments = 0;
  const lists: (Frame | null)[] = [];
  for (let mark = top; ; mark = mark.parent) {
    segments++;
    lists.push(mark.frames);
    if (isRoot(mark)) break;
  }
  while (lists.length > 0 && frames <= maxDepth) {
    for (let frame = lists.pop(); frame; frame = frame.next) {
      const spliced = splicedFrames(frame);
      if (spliced === null) frames++;
      else lists.push(spliced);
    }
  }
  const depth = Math.max(frames, segments / SEGMENTS_PER_LEVEL);
  return depth > maxDepth ? -1 : Math.ceil(Math.max(maxDepth - depth, maxDepth / 8));
}
