import { requireFunction, requireEff } from "../machine/diagnostics/checks.js";
import { Computation, execute, type Step } from "../machine/kernel/computation.js";
import type { Eff } from "../machine/eff.js";
import { ReleasedError } from "../machine/diagnostics/errors.js";
import { ensureStep, finalizerStep, type FinalizerFor } from "../machine/kernel/finalizers.js";
import { watchStep } from "../machine/watching.js";
import { RETURN } from "../machine/kernel/frames.js";
import type { Segment } from "../machine/kernel/segments.js";
import type { Watcher } from "../machine/kernel/slices.js";
import { lazy } from "./combinators.js";

/**
 * Runs `finalizer` when `body` is left: by return, exception, abort, discard or cancellation, and once for
 * each branch that leaves it. A capture is not leaving.
 */
export function ensure<A, E, F>(body: Eff<A, E>, finalizer: Eff<unknown, F>): Eff<A, E | F> {
  const guarded = requireEff(body, "The body of ensure");
  const always = requireEff(finalizer, "The finalizer of ensure");
  return new Computation(ensureStep, guarded, (() => always) satisfies FinalizerFor);
}

/** `ensure`, but not when `body` returns. */
export function onFailure<A, E, F>(body: Eff<A, E>, finalizer: Eff<unknown, F>): Eff<A, E | F> {
  const guarded = requireEff(body, "The body of onFailure");
  const cleanUp = requireEff(finalizer, "The finalizer of onFailure");
  return new Computation(ensureStep, guarded, ((signal) =>
    signal === RETURN ? null : cleanUp) satisfies FinalizerFor);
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
  requireFunction(use, "The use of bracket");
  requireFunction(release, "The release of bracket");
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
