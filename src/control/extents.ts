/*
 * The extent of a `callCC`'s body is a guard, not a prompt. Each `callCC` captures all up to the `reset`, and that costs
 * as much as the marks on the way, but nothing for the frames.
 */
import { peekedAt, PeekError } from "../core/peek.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import { Computation, execute } from "../machine/kernel/computation.js";
import { guard, nearestGuard, push, UNWIND, type Frame, type Signal } from "../machine/kernel/frames.js";
import { hasGuard, segmentsOf } from "../machine/walks.js";
import { isRoot, type Segment } from "../machine/kernel/segments.js";
import { save, suspend } from "../machine/kernel/suspension.js";
import { passOn, unwindTo } from "../machine/kernel/unwinding.js";
import { laterCallsOn } from "../runtime/boxes.js";

/** One run of a `callCC`'s body. */
export interface Extent {
  /** What a jump does when control is not inside it. */
  reenter(value: unknown): Eff<unknown>;
}

/** The result of the abort that leaves an extent. */
class Exit {
  constructor(
    readonly extent: Extent,
    readonly value: unknown,
  ) {}
}

const PLUMBING = new WeakSet<object>();

/** Marks the function of a `flatMap` or a `tryCatch` as a part of `callCC`, so that a trace folds its frame away. */
export function plumbing<F extends object>(f: F): F {
  PLUMBING.add(f);
  return f;
}

export function isPlumbing(f: object): boolean {
  return PLUMBING.has(f);
}

export function withinExtent(extent: Extent, body: Computation): Computation {
  return new Computation(enterStep, extent, body);
}

/** It suspends, so that the guard is on the heap, where `leaveStep` looks for it. */
function enterStep(top: Segment, _room: number, extent: Extent, { step, a, b, c }: Computation): unknown {
  suspend(top, step, a, b, c);
  return save(top, guard(resumeExtent, extent, laterCallsOn(top)));
}

/** Enters `extent` with no suspension. Only a step that the trampoline has called may do so, as all frames are saved then. */
export function pushExtent(top: Segment, extent: Extent): void {
  push(top, guard(resumeExtent, extent));
}

export function resumeExtent(
  top: Segment,
  _room: number,
  { a: extent, b: laterCalls }: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  const hasArrived = signal === UNWIND && value instanceof Exit && value.extent === extent;
  if (hasArrived) laterCalls?.end();
  return hasArrived ? suspend(top, landStep, value.value) : passOn(value, signal);
}

/** When a guard suspends, the rest of the abort waits as the next frame: see Note [An abort is a frame]. This drops it. */
function landStep(top: Segment, _room: number, value: unknown): unknown {
  top.frames = (top.frames as Frame).next;
  return value;
}

/** Unwinds to `extent` and makes it give `value`, or enters it again if control is not inside it. */
export function leaveStep(top: Segment, room: number, extent: Extent, value: unknown): unknown {
  let target = top;
  while (!holds(target, extent)) {
    if (isRoot(target)) return execute(top, room, requireEff(extent.reenter(value), "A jump"));
    const peeked = peekedAt(target);
    if (peeked !== null && segmentsOf(peeked).some((mark) => holds(mark, extent)))
      throw new PeekError(
        "A jump of callCC would go from a peek into its continuation, which a peek never resumes.",
      );
    target = target.parent;
  }
  // The abort is aimed at a prompt beyond the extent, and never gets there.
  while (target.id === 0 && !isRoot(target)) target = target.parent;
  return unwindTo(top, room, target, new Exit(extent, value));
}

function holds({ frames }: Segment, extent: Extent): boolean {
  // Only its own guard has an extent for an operand, and that is mostly the nearest.
  const nearest = nearestGuard(frames);
  return nearest !== null && (nearest.a === extent || isGuardedBy(nearest, extent));
}

function isGuardedBy(frames: Frame, extent: Extent): boolean {
  return hasGuard(frames, ({ a }) => a === extent);
}
