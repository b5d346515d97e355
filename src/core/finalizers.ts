import { requireFunction, requireEff } from "../machine/diagnostics/checks.js";
import { Computation, execute, mapStep, type Callback } from "../machine/kernel/computation.js";
import type { Eff } from "../machine/eff.js";
import { ensureStep, finalizerStep, type FinalizerFor } from "../machine/kernel/finalizers.js";
import { watchStep } from "../machine/watching.js";
import { RETURN, THROW, type Signal } from "../machine/kernel/frames.js";
import type { Segment } from "../machine/kernel/segments.js";
import { abortTarget, isCancellation } from "./abort-targets.js";
import { lazy, pure } from "./combinators.js";
import { Lease, Leases, sharedMark } from "./leases.js";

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

/** How a body was left. An Error effect's `throw` is an abort, and a discard counts as one. */
export type Exit<A> =
  | { readonly kind: "returned"; readonly value: A }
  | { readonly kind: "threw"; readonly error: unknown }
  | { readonly kind: "aborted" }
  | { readonly kind: "cancelled" };

/** `ensure`, with a finalizer that is told how `body` was left. */
export function onExit<A, E, F>(
  body: Eff<A, E>,
  finalizer: (exit: Exit<A>) => Eff<unknown, F>,
): Eff<A, E | F> {
  const guarded = requireEff(body, "The body of onExit");
  requireFunction(finalizer, "The finalizer of onExit");
  const finalize = (exit: Exit<A>): Computation =>
    requireEff(finalizer(exit), "The result of onExit's finalizer");
  return new Computation(ensureStep, guarded, (signal: Signal, value: A) =>
    exitBy(signal, value).flatMap(finalize),
  );
}

function exitBy<A>(signal: Signal, value: A): Eff<Exit<A>> {
  if (signal === RETURN) return pure({ kind: "returned", value });
  if (signal === THROW) return pure({ kind: "threw", error: value });
  return abortTarget.map((target) => ({ kind: isCancellation(target) ? "cancelled" : "aborted" }));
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
  return new Computation(finalizerStep, requireEff(acquire, "The acquire of bracket")).flatMap(
    (resource) => new Computation(leaseStep, resource, use, release),
  );
}

/** See Note [Brackets share a mark]. */
function leaseStep(top: Segment, room: number, resource: unknown, use: Callback, release: Callback): unknown {
  const shared = sharedMark(top);
  const leases = shared?.subject ?? new Leases();
  const lease = new Lease(leases, shared && shared.kept);
  if (shared) shared.kept = lease;
  const using = lazy(() => requireEff(use(resource), "The result of bracket's use"));
  const used = new Computation(mapStep, using, (value: unknown) => {
    // A branch that was resumed inside this one may have released the resource under it.
    lease.check();
    return value;
  });
  const releasing = new Computation((site, left) => {
    const mark = lease.outer && sharedMark(site);
    if (mark) mark.kept = lease.outer;
    if (lease.isReleased) return undefined;
    lease.release();
    return execute(site, left, requireEff(release(resource), "The result of bracket's release"));
  });
  const body = shared ? used : new Computation(watchStep, leases, lease, used);
  return ensureStep(top, room, body, () => releasing);
}
