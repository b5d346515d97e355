/** A result was wanted from a fiber that ended without one. */
export class CancelledError extends Error {
  override readonly name = "CancelledError";
}

/** Every fiber is waiting, and nothing is left that could wake one. */
export class DeadlockError extends Error {
  override readonly name = "DeadlockError";
}

/** More failed while a scope was cleaning up. `errors` has the failures in order; an abort is the `cause` of one. */
export class CleanupError extends AggregateError {
  override readonly name = "CleanupError";
}

/** An item was written to a queue that is closed or read-only. */
export class ClosedQueueError extends Error {
  override readonly name = "ClosedQueueError";
}

/** `explore` was given no bound, and there is more to explore than its default bounds allow. */
export class ExplorationLimitError extends RangeError {
  override readonly name = "ExplorationLimitError";
}
