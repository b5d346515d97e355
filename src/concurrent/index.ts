/**
 * Fibers, what they share, and three ways to run them.
 * @module eff-vm/concurrent
 */
export {
  background,
  backgroundOnDemand,
  backgroundWhenReady,
  clockJump,
  restartWhen,
  type ClockJumpOptions,
  type RestartCheck,
} from "./background.js";
export { withCallback } from "./callback.js";
export { all, allSettled, race, type AllOptions } from "./combinators.js";
export {
  CancelledError,
  CleanupError,
  ClosedQueueError,
  DeadlockError,
  ExplorationLimitError,
} from "./errors.js";
export { events, runEvents, type Events, type Subscription } from "./shared/events.js";
export {
  cancel,
  endFiber,
  fork,
  join,
  maskCancellation,
  scope,
  yieldNow,
  type ForkOptions,
} from "./fibers.js";
export { gate, runGate, type Gate } from "./shared/gate.js";
export { lock, runLock, runLockPermissive, type Lock } from "./shared/lock.js";
export { mvar, mvarView, runMVar, runMVarView, type MVar, type MVarView } from "./shared/mvar.js";
export { queue, runQueue, runQueueList, type Queue, type QueueOptions } from "./shared/queue.js";
export { runConcurrent } from "./runners/real.js";
export { runSemaphore, semaphore, type Semaphore } from "./shared/semaphore.js";
export { runSharedState, sharedState, type SharedState } from "./shared/shared-state.js";
export { explore, type Exploration, type ExploreOptions, type Interleaving } from "./runners/explore.js";
export { describeSchedule, shrinkSchedule, type ShrinkOptions, type Shrunk } from "./runners/schedules.js";
export { simulate, type Schedule, type SimulateOptions } from "./runners/simulate.js";
export type { Outcome } from "./outcomes.js";
export { retry, type CountedRetryOptions, type RetryOptions } from "./retry.js";
export { now, sleep, timeout } from "./time.js";
export type { Concurrent, Fiber, Forked, Runnable, Scoped } from "./types.js";
