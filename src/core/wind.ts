/*
 * Note [Winding]
 *
 * A `dynamicWind` is a watch mark that keeps whether control is inside it. A capture that would cross marks which
 * are inside first runs their `after`s, innermost first, and a resumption runs their `before`s, outermost first.
 * Both run at the hole, so that what they do to handlers inside the continuation stays with it, but under a
 * redirection to the handlers of the `dynamicWind`'s own site.
 */
import { Computation, execute, requireEff, type Step } from "../machine/computation.js";
import type { Eff } from "../machine/eff.js";
import { isRoot, WATCH, segment, type Segment, type Watcher, type WatchMark } from "../machine/segments.js";
import { LOST_TARGETS } from "../machine/targets.js";
import { pure } from "./combinators.js";
import { ensure, finalizerStep } from "./finalizers.js";
import { redirectedSegment } from "./redirect.js";

type Whereabouts = "inside" | "leaving" | "captured" | "entering";

/** True from a capture that must not wind until its resumption, which follows at once: see `callCC`. */
let isPeeking = false;

class Wind implements Watcher {
  constructor(
    readonly before: Computation,
    readonly after: Computation,
  ) {}

  beforeCapture(mark: WatchMark, top: Segment, prompt: Segment): Computation | undefined {
    if (mark.kept !== "inside") return undefined;
    const marks = windsUnder(
      top,
      (candidate) => candidate.kept === "inside",
      (candidate) => candidate === prompt,
    );
    return cross(top, marks, "leaving", "captured");
  }

  resuming(mark: WatchMark, next: Step): Step {
    if (mark.kept !== "captured") return next;
    const reentry = reentries.get(next) ?? { count: 0 };
    if (reentry.count++ > 0) return next;
    const reenter: Step = (top, room, operand) => {
      let left = reentry.count;
      const marks = windsUnder(
        top,
        (candidate) => candidate.kept === "captured" && left-- > 0,
        () => left === 0,
      );
      const entered = cross(top, marks.reverse(), "entering", "inside");
      return execute(
        top,
        room,
        entered.flatMap(() => new Computation(next, operand)),
      );
    };
    reentries.set(reenter, reentry);
    return reenter;
  }
}

/** One step re-enters all the winds of a continuation; the others only add to its count. */
const reentries = new WeakMap<Step, { count: number }>();

type WindMark = WatchMark & { readonly subject: Wind };

function isWind(mark: Segment): mark is WindMark {
  return mark.kind === WATCH && mark.subject instanceof Wind;
}

function windsUnder(
  top: Segment,
  isWanted: (mark: WindMark) => boolean,
  isEnd: (mark: Segment) => boolean,
): WindMark[] {
  const marks = [];
  for (let mark = top; !isRoot(mark) && !isEnd(mark); mark = mark.parent)
    if (isWind(mark) && isWanted(mark)) marks.push(mark);
  return marks;
}

/** Takes each mark out or in. An action may itself be captured, and then the marks are found again by their winds. */
function cross(
  hole: Segment,
  marks: WindMark[],
  during: "leaving" | "entering",
  afterwards: Whereabouts,
): Computation {
  const copyOf = (top: Segment, { subject }: WindMark): WindMark | undefined => {
    let isFound = false;
    return windsUnder(
      top,
      (mark) => (isFound = mark.subject === subject),
      () => isFound,
    )[0];
  };
  const current = (top: Segment, mark: WindMark): WindMark | undefined =>
    top === hole ? mark : copyOf(top, mark);
  const move = (top: Segment, mark: WindMark, to: Whereabouts): void => {
    const copy = current(top, mark);
    if (copy) copy.kept = to;
  };
  const from = (index: number): Computation =>
    new Computation((top, room) => {
      // Until all are left, another capture must not take those that are for its own.
      if (during === "entering" ? index > 0 : index === marks.length) {
        for (const mark of during === "entering" ? [marks[index - 1]] : marks) move(top, mark, afterwards);
      }
      if (index === marks.length) return undefined;
      if (during === "entering" && index === 0) for (const mark of marks) move(top, mark, during);
      const mark = marks[index];
      move(top, mark, during);
      const action = isPeeking
        ? pure(undefined)
        : during === "entering"
          ? mark.subject.before
          : mark.subject.after;
      const atSite = new Computation((here, roomHere) => {
        const site = redirectedSegment(here, (parent) => current(parent, mark)?.targets ?? LOST_TARGETS);
        return finalizerStep(site, roomHere, requireEff(action, "An action of dynamicWind"));
      });
      return execute(
        top,
        room,
        atSite.flatMap(() => from(index + 1)),
      );
    });
  return from(0);
}

/**
 * Runs `before` each time control enters `body`, and `after` each time it leaves. Unlike `ensure`, that includes
 * each capture by a handler outside, and each resumption.
 */
export function dynamicWind<A, E, F, G>(
  before: Eff<unknown, F>,
  body: Eff<A, E>,
  after: Eff<unknown, G>,
): Eff<A, E | F | G> {
  const enter = requireEff(before, "The before of dynamicWind");
  const leave = requireEff(after, "The after of dynamicWind");
  const leaveIfInside = new Computation((mark, room) => {
    if (!isWind(mark) || mark.kept !== "inside") return undefined;
    mark.kept = "leaving";
    return execute(mark, room, leave);
  });
  const guarded = requireEff(ensure(body, leaveIfInside), "The body of dynamicWind");
  const inside = new Computation((top, room) =>
    execute(segment(WATCH, top, new Wind(enter, leave), "inside"), room, guarded),
  );
  return new Computation(finalizerStep, enter).flatMap(() => inside);
}

/** Turns winding off or on. Between the two there may be only a capture and its resumption, and no user's code. */
export function setPeeking(value: boolean): void {
  isPeeking = value;
}
