/*
 * The extent of a `callCC`'s body is a guard, not a prompt. Each `callCC` captures all up to the `reset`, and that costs
 * as much as the marks on the way, but nothing for the frames.
 */
import { tryCatch } from "../core/try-catch.js";
import { Computation, returnStep } from "../machine/kernel/computation.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import { guard, UNWIND, type Frame, type Signal } from "../machine/kernel/frames.js";
import { hasGuard } from "../machine/walks.js";
import { isRoot, type Segment } from "../machine/kernel/segments.js";
import { save, suspend } from "../machine/kernel/suspension.js";
import { passOn, unwindTo } from "../machine/kernel/unwinding.js";

/** The result of the abort that leaves an extent. */
export class Exit {
  constructor(
    readonly extent: object,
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

/** Runs `body` in `extent`, which is any object. */
export function withinExtent<A, E>(extent: object, body: Eff<A, E>): Eff<A, E> {
  return tryCatch(
    new Computation(enterStep, extent, body),
    plumbing((thrown: unknown) => {
      if (thrown instanceof Exit && thrown.extent === extent)
        return new Computation(returnStep, thrown.value);
      throw thrown;
    }),
  );
}

/** It suspends, so that the guard is on the heap, where `leaveStep` looks for it. */
function enterStep(top: Segment, _room: number, extent: object, { step, a, b, c }: Computation): unknown {
  suspend(top, step, a, b, c);
  return save(top, guard(resumeExtent, extent));
}

/** An exception from a guard replaces the abort that is passing it, and the `tryCatch` right under it takes that. */
export function resumeExtent(
  _top: Segment,
  _room: number,
  { a: extent }: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  if (signal === UNWIND && value instanceof Exit && value.extent === extent) throw value;
  return passOn(value, signal);
}

/** Unwinds to `extent` and makes it give `value`, or runs `orElse` if control is not inside it. */
export function leaveExtent<E>(extent: object, value: unknown, orElse: Eff<never, E>): Eff<never, E> {
  return new Computation(leaveStep, new Exit(extent, value), requireEff(orElse, "A jump"));
}

function leaveStep(top: Segment, room: number, exit: Exit, { step, a, b, c }: Computation): unknown {
  let target = top;
  while (!holds(target, exit.extent)) {
    if (isRoot(target)) return suspend(top, step, a, b, c);
    target = target.parent;
  }
  // The abort is aimed at a prompt beyond the extent, and never gets there.
  while (target.id === 0 && !isRoot(target)) target = target.parent;
  return unwindTo(top, room, target, exit);
}

function holds({ frames }: Segment, wanted: object): boolean {
  return hasGuard(frames, ({ resume, a: extent }) => resume === resumeExtent && extent === wanted);
}
