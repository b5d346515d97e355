/*
 * Finds the innermost mark for a key. What is under a saved frame or a segment never changes, so a long search leaves its
 * answer at intervals on the way, and the next one stops at the first of those.
 */
import type { Frame } from "../machine/kernel/frames.js";
import { CLAUSE, type Segment } from "../machine/kernel/segments.js";
import { framesInside, markIn, type Mark } from "./mark-frames.js";

const INTERVAL = 16;

/** A program that asks for ever new keys would otherwise fill the memory. */
const MOST_KEYS = 64;

/** By key: for a frame, the first mark from it to the end of its list, and for a segment, the first under it. */
const answers = new WeakMap<Frame | Segment, Map<unknown, Mark | null>>();

/** `segments` go down to the root. */
export function firstOnStack(segments: Iterable<Segment>, key: unknown): Mark | null {
  const passed: Segment[] = [];
  let answer;
  for (const segment of segments) {
    answer = firstAmong(segment.frames, key) ?? answerAt(segment, key);
    if (answer !== undefined) break;
    // The segment of a clause may be used again, over other frames.
    if (segment.kind !== CLAUSE) passed.push(segment);
  }
  noteAtIntervals(passed, key, answer ?? null);
  return answer ?? null;
}

/** A list of frames that is being searched. An inner one is what a frame of the list before it stands for. */
interface Search {
  next: Frame | null;
  readonly passed: Frame[];
  readonly isInner: boolean;
}

export function firstAmong(frames: Frame | null, key: unknown): Mark | null {
  if (frames === null) return null;
  const searches: Search[] = [{ next: frames, passed: [], isInner: false }];
  for (let search = searches.at(-1); search !== undefined; search = searches.at(-1)) {
    const frame = search.next;
    const answer = frame && (markIn(frame, key) ?? answerAt(frame, key));
    if (frame !== null && answer === undefined) {
      search.passed.push(frame);
      search.next = frame.next;
      const inside = framesInside(frame);
      if (inside !== null) searches.push({ next: inside, passed: [], isInner: true });
    } else if (answer) {
      for (const each of searches) finish(each, key, answer);
      return answer;
    } else {
      finish(search, key, null);
      searches.pop();
    }
  }
  return null;
}

function finish({ passed, isInner }: Search, key: unknown, answer: Mark | null): void {
  noteAtIntervals(passed, key, answer);
  // Lists may be short and nested deep.
  if (isInner && passed.length > 0) note(passed[0], key, answer);
}

function answerAt(place: Frame | Segment, key: unknown): Mark | null | undefined {
  return answers.get(place)?.get(key);
}

function noteAtIntervals(passed: readonly (Frame | Segment)[], key: unknown, answer: Mark | null): void {
  for (let index = passed.length - INTERVAL; index >= 0; index -= INTERVAL) note(passed[index], key, answer);
}

function note(place: Frame | Segment, key: unknown, answer: Mark | null): void {
  const byKey = answers.get(place);
  if (byKey !== undefined && byKey.size < MOST_KEYS) byKey.set(key, answer);
  else answers.set(place, new Map([[key, answer]]));
}
