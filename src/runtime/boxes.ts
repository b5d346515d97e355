/*
 * Note [Boxes]
 *
 * A variable of a compiled function that a closure can see changing lives in a box. It still belongs to the
 * continuation, so the call runs under a watch mark: a capture notes the version of the call's boxes, and a
 * resumption goes back to that version if another resumption has entered since. If none has, the boxes are left
 * alone, so a closure that runs while the call is suspended is seen, just as with a native generator.
 *
 * A capture costs a step for each mark, so a call that finds such a mark on top of the stack shares it, and puts a frame
 * there to tell when it has returned: see inner-calls.ts.
 */
import { endOfCall, endedBy, type Ending } from "../machine/compiled-frames.js";
import { Computation, type Step } from "../machine/kernel/computation.js";
import { nearestGuard, push } from "../machine/kernel/frames.js";
import { hooks } from "../machine/kernel/hooks.js";
import { segment, WATCH, type Segment, type WatchMark } from "../machine/kernel/segments.js";
import type { Watcher } from "../machine/kernel/slices.js";
import { suspend } from "../machine/kernel/suspension.js";
import { asItIs, isCaptureOneShot, type Watching } from "../machine/watching.js";
import { framesOf } from "../machine/walks.js";
import type { History, Version } from "../support/versions.js";
import { Box, checkOutBoxes, commitBoxes, UNINITIALISED, type Call } from "./box.js";
import { InnerCalls, noteCallsSetAside, type CallsSnapshot, type Loan } from "./inner-calls.js";

export interface Snapshot {
  /** The turn at whose end it was taken. */
  readonly turn: number;
  /** After a one-shot capture these are filled only if another branch wants the boxes meanwhile. */
  version: Version | null;
  inner: CallsSnapshot | null;
}

/** A resumed copy of the mark that is on a stack, with what it has displaced. */
interface LiveCopy {
  readonly mark: WatchMark;
  readonly displaced: Version | null;
  readonly loan: Loan | null;
  readonly under: LiveCopy | null;
  /** If it is in a `peek`, this hides that it has had a turn. */
  readonly coverTracks: (() => void) | null;
}

/** The subject of a mark, and the call that has made it. */
class Boxes implements Watcher, Call {
  history: History | null = null;
  inner: InnerCalls | null = null;
  /** A new number each time that the boxes are handed to a branch. */
  turn = 0;
  private turnsTaken = 0;
  private liveCopy: LiveCopy | null = null;
  private isBeingCaptured = false;
  /** The snapshot of the one-shot capture whose boxes are still in place. */
  private unfilled: Snapshot | null = null;

  captured(): void {
    this.isBeingCaptured = true;
  }

  entered(mark: WatchMark, isPeek = false): void {
    // `left` has put it there.
    const wanted = mark.kept as Snapshot;
    const { unfilled, liveCopy: under } = this;
    if (unfilled !== null && (unfilled !== wanted || isPeek)) this.fill(unfilled);
    this.unfilled = mark.kept = null;
    // A continuation resumed inside itself borrows the boxes from the branch under it, and a peek from whoever had them last.
    const borrows = under !== null || isPeek;
    this.liveCopy = {
      mark,
      displaced: borrows ? commitBoxes(this) : null,
      loan: borrows ? this.inner && this.inner.lend(wanted.inner) : null,
      under,
      coverTracks: isPeek ? this.noteTurn(wanted) : null,
    };
    this.restore(wanted);
  }

  left(mark: WatchMark): void {
    const copy = this.liveCopy?.mark === mark ? this.liveCopy : null;
    if (copy !== null) this.liveCopy = copy.under;
    if (this.isBeingCaptured) {
      this.isBeingCaptured = false;
      const snapshot = (mark.kept = { turn: this.turn, version: null, inner: null });
      if (this.liveCopy === null && isCaptureOneShot()) this.unfilled = snapshot;
      else this.fill(snapshot);
    }
    if (copy?.displaced) {
      checkOutBoxes(this, copy.displaced);
      this.inner?.takeBack(copy.loan, this.turn);
      this.turn = ++this.turnsTaken;
      copy.coverTracks?.();
    }
  }

  forPeek({ kept }: WatchMark): Watching {
    return { subject: new PeekedBoxes(this), kept };
  }

  /** What closures have done to a suspended call is kept only if no other branch has had a turn since. */
  private noteTurn(wanted: Snapshot): () => void {
    const { turn } = this;
    const setAsideAgain = noteCallsSetAside(wanted.inner);
    return () => {
      this.turn = turn;
      setAsideAgain();
    };
  }

  private fill(snapshot: Snapshot): void {
    snapshot.version = commitBoxes(this);
    snapshot.inner = this.inner && this.inner.snapshot();
  }

  /** paused-boxes.ts works out what this would give. */
  private restore({ turn, version, inner }: Snapshot): void {
    const lastTurn = this.turn;
    this.turn = ++this.turnsTaken;
    if (turn === lastTurn || version === null) return;
    checkOutBoxes(this, version);
    this.inner?.restore(inner, turn, lastTurn);
  }
}

/** It stands for the mark in a `peek`, where a clause that closes over a box has to read the value of that branch. */
class PeekedBoxes implements Watcher {
  readonly forPeek = asItIs;

  constructor(private readonly boxes: Boxes) {}

  captured(): void {
    this.boxes.captured();
  }

  entered(mark: WatchMark): void {
    this.boxes.entered(mark, true);
  }

  left(mark: WatchMark): void {
    this.boxes.left(mark);
  }
}

export function holdsBoxes({ subject }: Segment): boolean {
  return subject instanceof Boxes || subject instanceof PeekedBoxes;
}

export function boxesOf(top: Segment): Boxes | null {
  return top.kind === WATCH && top.subject instanceof Boxes ? top.subject : null;
}

/** The step that calls `step` under a mark for its boxes. */
export function withBoxes(step: Step): Step {
  return (top, room, a, b, c) => {
    const boxes = boxesOf(top);
    if (boxes === null) return step(segment(WATCH, top, new Boxes()), room, a, b, c);
    return suspend(top, enterFromLoop, new Computation(step, a, b, c), boxes);
  };
}

/** With all frames saved, a tail call can be told from any other. It counts as part of its caller, to take no space. */
function enterFromLoop(top: Segment, room: number, { step, a, b, c }: Computation, boxes: Boxes): unknown {
  if (top.frames !== null && endedBy(top.frames) === undefined)
    push(top, endOfCall((boxes.inner ??= firstInnerCalls()).begin()));
  return step(top, room, a, b, c);
}

/** What ends the calls that start on `top` from now on, for a jump that drops their frames and stays on the segment. */
export function laterCallsOn(top: Segment): Ending | null {
  const boxes = boxesOf(top);
  const caller = boxes?.inner?.innermost ?? null;
  return boxes && { end: () => boxes.inner?.endDownTo(caller) };
}

let isWatchingExceptions = false;

/** The end of a call is no guard, or each failing branch of a deep search would stop at them all. So a hook sees to exceptions. */
function firstInnerCalls(): InnerCalls {
  if (!isWatchingExceptions) {
    isWatchingExceptions = true;
    const { onThrowPastFrames } = hooks;
    hooks.onThrowPastFrames = (error, top) => {
      onThrowPastFrames?.(error, top);
      if (boxesOf(top)?.inner?.innermost) endCallsAboveGuard(top);
    };
  }
  return new InnerCalls();
}

function endCallsAboveGuard({ frames }: Segment): void {
  // With no guard, the mark itself is left.
  if (nearestGuard(frames) === null) return;
  for (const frame of framesOf(frames)) {
    if (frame.guard === frame) return;
    endedBy(frame)?.end();
  }
}

/** A new box, for a call that `withBoxes` has started. It may be `given` a first value, which may be `undefined`. */
export function box(top: Segment, name: string, kind: string, given?: unknown): Box {
  // The mark of such a call is on top whenever its own code runs.
  const boxes = top.subject as Boxes;
  const initial = arguments.length > 3 || kind === "var" ? given : UNINITIALISED;
  return new Box(boxes.inner?.innermost ?? boxes, name, kind === "const", initial);
}
