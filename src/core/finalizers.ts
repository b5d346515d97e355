import { Computation, execute, requireEff, type Step } from "../machine/computation.js";
import { segmentsOf, sliceOf } from "../machine/continuation.js";
import type { Eff } from "../machine/eff.js";
import { requireFunction } from "../machine/errors.js";
import {
  guard,
  nearestGuard,
  RETURN,
  splicedFrames,
  THROW,
  type Frame,
  type Signal,
} from "../machine/frames.js";
import { segment, WATCH, type Segment, type Watcher } from "../machine/segments.js";
import { isSuspended, save } from "../machine/suspension.js";
import { passOn, resumeAbort } from "../machine/unwinding.js";
import { lazy } from "./combinators.js";
import { ReleasedError } from "./errors.js";

/**
 * Runs `finalizer` when `body` is left: by return, exception, abort, discard or cancellation, and once for
 * each branch that leaves it. A capture is not leaving.
 */
export function ensure<A, E, F>(body: Eff<A, E>, finalizer: Eff<unknown, F>): Eff<A, E | F> {
  return new Computation(
    ensureStep,
    requireEff(body, "The body of ensure"),
    requireEff(finalizer, "The finalizer of ensure"),
  );
}

/** `ensure`, but not when `body` returns. */
export function onFailure<A, E, F>(body: Eff<A, E>, finalizer: Eff<unknown, F>): Eff<A, E | F> {
  return new Computation(
    ensureStep,
    requireEff(body, "The body of onFailure"),
    requireEff(finalizer, "The finalizer of onFailure"),
    true,
  );
}

function ensureStep(
  top: Segment,
  room: number,
  body: Computation,
  finalizer: Computation,
  onlyOnFailure?: true,
): unknown {
  let value;
  try {
    value = execute(top, room, body);
  } catch (error) {
    return finalize(top, room, finalizer, error, THROW);
  }
  if (isSuspended(value)) return save(top, guard(resumeEnsure, finalizer, onlyOnFailure));
  return onlyOnFailure ? value : finalize(top, room, finalizer, value, RETURN);
}

export function resumeEnsure(
  top: Segment,
  room: number,
  frame: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  const { a: finalizer, b: onlyOnFailure } = frame;
  return onlyOnFailure && signal === RETURN ? value : finalize(top, room, finalizer, value, signal);
}

function finalize(
  top: Segment,
  room: number,
  finalizer: Computation,
  value: unknown,
  signal: Signal,
): unknown {
  if (!isSuspended(finalizerStep(top, room, finalizer))) return passOn(value, signal);
  return save(top, guard(resumeFinalized, value, signal));
}

export function resumeFinalized(
  _top: Segment,
  _room: number,
  frame: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  return signal === RETURN ? passOn(frame.a, frame.b) : passOn(value, signal);
}

/** Runs `m` as something that cancellation must not cut short: see `isInFinalizer`. */
export function finalizerStep(top: Segment, room: number, m: Computation): unknown {
  const value = execute(top, room, m);
  return isSuspended(value) ? save(top, guard(resumeFinalizer)) : value;
}

export function resumeFinalizer(
  _top: Segment,
  _room: number,
  _frame: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  return passOn(value, signal);
}

/** Whether the hole of the continuation `k` is inside a running finalizer or a bracket's acquire. */
export function isInFinalizer(k: unknown): boolean {
  const lists = segmentsOf(sliceOf(k, "isInFinalizer")).map((segment) => segment.frames);
  while (lists.length > 0) {
    for (let frame = nearestGuard(lists.pop() ?? null); frame !== null; frame = nearestGuard(frame.next)) {
      if (frame.resume === resumeFinalizer || frame.resume === resumeAbort) return true;
      const spliced = splicedFrames(frame);
      if (spliced !== null) lists.push(spliced);
    }
  }
  return false;
}

/**
 * Acquires a resource, uses it, and releases it once, however `use` is left. To resume into a bracket that has
 * released is a `ReleasedError`.
 */
export function bracket<Resource, A, E, F, G>(
  acquire: Eff<Resource, E>,
  use: (resource: Resource) => Eff<A, F>,
  release: (resource: Resource) => Eff<unknown, G>,
): Eff<A, E | F | G> {
  requireFunction(use, "bracket");
  requireFunction(release, "bracket");
  return new Computation(finalizerStep, requireEff(acquire, "The acquire of bracket")).flatMap((resource) => {
    const lease = new Lease();
    const used = lazy(() => requireEff(use(resource), "The result of bracket's use")).map((value) => {
      // A branch that was resumed inside this one may have released the resource under it.
      lease.check();
      return value;
    });
    return ensure(
      new Computation(watchStep, lease, undefined, used),
      new Computation((top, room) => {
        if (lease.isReleased) return undefined;
        lease.isReleased = true;
        return execute(top, room, requireEff(release(resource), "The result of bracket's release"));
      }),
    );
  });
}

class Lease implements Watcher {
  isReleased = false;

  resuming(_mark: Segment, next: Step): Step {
    this.check();
    return next;
  }

  check(): void {
    if (!this.isReleased) return;
    throw new ReleasedError(
      "Cannot resume into a bracket that has already released its resource. " +
        "Put the bracket outside the handler that resumes many times, or after the choice.",
    );
  }
}

/** Runs `body` under a watch mark that starts by keeping `kept`. */
export function watchStep(
  top: Segment,
  room: number,
  watcher: Watcher,
  kept: unknown,
  body: Computation,
): unknown {
  return execute(segment(WATCH, top, watcher, kept), room, body);
}
