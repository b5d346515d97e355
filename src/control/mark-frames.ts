/*
 * Note [Continuation marks are frames]
 *
 * The marks of one place on the stack are a frame that does nothing, so a capture takes them along at no cost. Setting
 * one suspends. All frames are then on the heap, and code is in tail position if a frame of marks is on top.
 *
 * The machine has a few frames and segments of its own that a program does not count as a call: see `isBookkeeping`. Marks
 * with only those between them are on one frame as far as the program knows, so the inner hides the outer. The same goes
 * for marks that a resumption has brought together.
 */
import { peekedFrames, resumeStop } from "../core/peek.js";
import { endedBy } from "../machine/compiled-frames.js";
import { execute, type Computation } from "../machine/kernel/computation.js";
import { Frame, push, RETURN, splicedFrames } from "../machine/kernel/frames.js";
import type { Segment } from "../machine/kernel/segments.js";
import { suspend } from "../machine/kernel/suspension.js";
import { framesOf } from "../machine/walks.js";
import { holdsBoxes } from "../runtime/boxes.js";
import { windActingOn } from "./dynamic-wind.js";
import { resumeExtent } from "./extents.js";

export interface Mark {
  readonly key: unknown;
  readonly value: unknown;
}

export function resumeMarks(_top: Segment, _room: number, _frame: Frame, value: unknown): unknown {
  return value;
}

export function markStep(top: Segment, _room: number, mark: Mark, body: Computation): unknown {
  return suspend(top, setMarkStep, mark, body);
}

function setMarkStep(top: Segment, room: number, mark: Mark, body: Computation): unknown {
  let marks = [mark];
  // These go back on top, where a call with boxes looks for them to tell that it is a tail call.
  const endsOfCalls: Frame[] = [];
  for (let frame = top.frames; frame !== null; frame = top.frames) {
    const isSplice = splicedFrames(frame) !== null;
    if (frame.resume === resumeMarks)
      marks = marks.concat(frame.a.filter(({ key }: Mark) => !markFor(marks, key)));
    else if (endedBy(frame)) endsOfCalls.push(frame);
    else if (!isSplice) break;
    top.frames = frame.next;
    // A splice gives up its first member.
    if (isSplice) frame.resume(top, room, frame, undefined, RETURN);
  }
  push(top, new Frame(resumeMarks, marks));
  for (const { resume, a } of endsOfCalls.reverse()) push(top, new Frame(resume, a));
  return execute(top, room, body);
}

/** Keys are compared as those of a `Map` are. */
function markFor(marks: readonly Mark[], key: unknown): Mark | undefined {
  return marks.find((mark) => mark.key === key || Object.is(mark.key, key));
}

export function markIn(frame: Frame, key: unknown): Mark | undefined {
  return frame.resume === resumeMarks ? markFor(frame.a, key) : undefined;
}

/** The list that `frame` stands for, if it stands for one. */
export function framesInside(frame: Frame): Frame | null {
  return splicedFrames(frame) ?? peekedFrames(frame);
}

/** The body of a `callCC` is in tail position, and so is a call that has boxes. */
function isBookkeeping(frame: Frame): boolean {
  const { resume } = frame;
  if (resume === resumeMarks || resume === resumeExtent || resume === resumeStop) return true;
  return endedBy(frame) !== undefined;
}

/** Those of `segments`, innermost first, whose marks the innermost sees. An action of a `dynamicWind` sees those of its site. */
export function* inSight(segments: Iterable<Segment>): Generator<Segment> {
  let wind: number | null = null;
  for (const segment of segments) {
    if (wind === null) {
      yield segment;
      wind = windActingOn(segment);
    } else if (segment.id === wind) wind = null;
  }
}

/** `segments` and the result are innermost first. */
export function valuesIn(segments: Iterable<Segment>, key: unknown): unknown[] {
  const values = [];
  let isHidden = false;
  for (const segment of segments) {
    for (const frame of framesOf(segment.frames, framesInside)) {
      const mark = markIn(frame, key);
      if (mark !== undefined) {
        if (!isHidden) values.push(mark.value);
        isHidden = true;
      } else if (!isBookkeeping(frame)) isHidden = false;
    }
    if (!holdsBoxes(segment)) isHidden = false;
  }
  return values;
}
