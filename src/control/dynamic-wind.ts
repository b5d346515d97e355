/*
 * Note [Winding]
 *
 * A `dynamicWind` is a watch mark that keeps whether control is inside it. A capture that would cross marks which
 * are inside first runs their `after`s, innermost first, and a resumption runs their `before`s, outermost first.
 * Both run at the hole, so that what they do to handlers inside the continuation stays with it, but under a
 * redirection to the handlers of the `dynamicWind`'s own site. An exception from one is thrown at that site
 * too, or the body could catch it and carry on outside its wind.
 */
import { Computation, execute, type Step } from "../machine/kernel/computation.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import { freshId, isRoot, WATCH, segment, type Segment, type WatchMark } from "../machine/kernel/segments.js";
import type { Watcher } from "../machine/kernel/slices.js";
import { unwindTo } from "../machine/kernel/unwinding.js";
import { finalizerStep } from "../machine/kernel/finalizers.js";
import type { Watching } from "../machine/watching.js";
import { isBarred } from "../core/barrier.js";
import { ensure } from "../core/finalizers.js";
import { redirectedSegment } from "../core/redirect.js";
import { tryCatch } from "../core/try-catch.js";

/** A "peeked" mark was captured with no `after`. The resumption that follows at once runs no `before`; later ones do. */
type Whereabouts = "inside" | "leaving" | "captured" | "peeked" | "entering";

/** True from a capture that must not wind until its resumption, which follows at once: see `callCC`. */
let isPeeking = false;

class Wind implements Watcher {
  constructor(
    readonly before: Computation,
    readonly after: Computation,
  ) {}

  beforeCapture(mark: WatchMark, top: Segment, prompt: Segment): Computation | undefined {
    if (mark.kept !== "inside" || isBarred(top, prompt)) return undefined;
    if (isPeeking) return void (mark.kept = "peeked");
    const marks = windsFrom(top, prompt).filter(({ kept }) => kept === "inside");
    return leaveAll(top, marks);
  }

  resuming(mark: WatchMark, next: Step): Step {
    if (isPeeking || !awaitsEntry(mark)) return next;
    const reentry = reentries.get(next) ?? { count: 0 };
    if (reentry.count++ > 0) return next;
    const reenter: Step = (top, room, operand) => {
      const marks = [];
      for (let copy = top; marks.length < reentry.count; copy = copy.parent)
        if (isWind(copy) && awaitsEntry(copy)) marks.push(copy);
      const resumed = enterAll(top, marks.reverse()).flatMap(() => new Computation(next, operand));
      return execute(top, room, resumed);
    };
    reentries.set(reenter, reentry);
    return reenter;
  }

  entered(mark: WatchMark): void {
    if (isPeeking && mark.kept === "peeked") mark.kept = "inside";
  }

  /** An action that is paused above the mark has to find it. As it is already being left, nothing winds it. */
  forPeek(): Watching {
    return { subject: this, kept: "leaving" satisfies Whereabouts };
  }
}

/** One step re-enters all the winds of a continuation; the others only add to its count. */
const reentries = new WeakMap<Step, { count: number }>();

type WindMark = WatchMark & { readonly subject: Wind; kept: Whereabouts };

function isWind(mark: Segment): mark is WindMark {
  return mark.kind === WATCH && mark.subject instanceof Wind;
}

function awaitsEntry({ kept }: WatchMark): boolean {
  return kept === "captured" || kept === "peeked";
}

/** Innermost first, down to `end` or the root. */
function windsFrom(top: Segment, end?: Segment): WindMark[] {
  const marks = [];
  for (let mark = top; mark !== end && !isRoot(mark); mark = mark.parent) if (isWind(mark)) marks.push(mark);
  return marks;
}

/** None is "captured" until all are left, or the resumption of a captured action would enter it again. */
function leaveAll(hole: Segment, marks: WindMark[]): Computation {
  return inTurn(
    hole,
    marks,
    0,
    (current, index) => {
      if (index < current.length) return void (current[index].kept = "leaving");
      for (const mark of current) mark.kept = "captured";
    },
    "after",
  );
}

/** All are "entering" from the start, for the same reason. */
function enterAll(hole: Segment, marks: WindMark[]): Computation {
  for (const mark of marks) mark.kept = "entering";
  return inTurn(
    hole,
    marks,
    0,
    (current, index) => {
      if (index > 0) current[index - 1].kept = "inside";
    },
    "before",
  );
}

/** Runs the `action` of each mark from `index` on. `record` is called ahead of each, and once more at the end. */
function inTurn(
  hole: Segment,
  marks: WindMark[],
  index: number,
  record: (marks: WindMark[], index: number) => void,
  action: "before" | "after",
): Computation {
  return new Computation((top, room) => {
    // If the last action was captured and resumed, the stack is a copy.
    const current = top === hole ? marks : copiesOf(marks, top);
    record(current, index);
    if (index === current.length) return undefined;
    const rest = inTurn(top, current, index + 1, record, action);
    return execute(
      top,
      room,
      atSiteOf(current[index], top, action).flatMap(() => rest),
    );
  });
}

/** The innermost copy of each mark under `top`. One that was not captured along with `top` is an error. */
function copiesOf(marks: WindMark[], top: Segment): WindMark[] {
  const missing = new Set(marks.map(({ id }) => id));
  const copies = new Map<number, WindMark>();
  for (let mark = top; missing.size > 0; mark = mark.parent) {
    if (isRoot(mark))
      throw new Error("An action of dynamicWind was resumed outside a dynamicWind that it was crossing.");
    if (isWind(mark) && missing.delete(mark.id)) copies.set(mark.id, mark);
  }
  return marks.map(({ id }) => copies.get(id) as WindMark);
}

/** What a wind's mark is unwound with when its action throws. */
class Failure {
  constructor(readonly error: unknown) {}
}

/** What the segment of a running action keeps. */
class Acting {
  constructor(readonly windId: number) {}
}

/** If an action runs on `segment`, the id of its wind. The segments down to and including that are no part of its site. */
export function windActingOn({ kind, kept }: Segment): number | null {
  return kind === WATCH && kept instanceof Acting ? kept.windId : null;
}

/** Runs an action of `mark` at `hole`, as if at the site of its `dynamicWind`. */
function atSiteOf(mark: WindMark, hole: Segment, action: "before" | "after"): Computation {
  const markUnder = (top: Segment): WindMark => (top === hole ? mark : copiesOf([mark], top)[0]);
  const redirected = new Computation((top, room) => {
    const site = redirectedSegment(top, markUnder);
    site.kept = new Acting(mark.id);
    return finalizerStep(site, room, mark.subject[action]);
  });
  const fail = (error: unknown): Computation =>
    new Computation((top, room) => unwindTo(top, room, markUnder(top), new Failure(error)));
  return requireEff(tryCatch(redirected, fail), "An action of dynamicWind");
}

function throwIfFailure<A>(result: A): A {
  if (result instanceof Failure) throw result.error;
  return result;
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
  const guarded = requireEff(
    ensure(requireEff(body, "The body of dynamicWind"), leaveIfInside),
    "The body of dynamicWind",
  );
  const inside = new Computation((top, room) =>
    execute(segment(WATCH, top, new Wind(enter, leave), "inside", freshId()), room, guarded),
  ).map(throwIfFailure);
  return new Computation(finalizerStep, enter).flatMap(() => inside);
}

/** Turns winding off or on. Between the two there may be only a capture and its resumption, and no user's code. */
export function setPeeking(value: boolean): void {
  isPeeking = value;
}
