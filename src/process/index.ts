/**
 * Processes, servers and supervisors.
 * @module eff-vm/process
 */
export { CallError, type CallFailure } from "./calls.js";
export { CrashLog } from "./crash-log.js";
export { demonitor, interrupt, isDown, link, monitor, shutdown, unlink, withMonitor } from "./failure.js";
export {
  exit,
  isAlive,
  makeRef,
  runProcesses,
  self,
  spawn,
  spawnLink,
  statusOf,
  type ProcessStatus,
} from "./lifecycle.js";
export {
  cancelTimer,
  flush,
  receive,
  receiveLoop,
  receiveMap,
  receiveWatching,
  receiveWithin,
  send,
  sendAfter,
} from "./messages.js";
export {
  observers,
  runObservers,
  spawnObserver,
  withObserverQueue,
  type ObserverQueueOptions,
  type Observers,
} from "./observers.js";
export {
  client,
  protocol,
  type Address,
  type Call,
  type CallOptions,
  type Cast,
  type Client,
  type Protocol,
  type Serving,
} from "./protocol.js";
export { withReady } from "./readiness.js";
export { InterruptError, MainExitedError, ProcessDownError } from "./reasons.js";
export { implementEffect, runRemote } from "./remote.js";
export { implement, serve, type Exchange, type Handlers, type ServeOptions, type Service } from "./server.js";
export { childOf, supervise, type Supervising } from "./supervisor.js";
export { ReadyTimeoutError, RestartLimitError, ShutdownTimeoutError } from "./supervisor-errors.js";
export type { SupervisorOptions } from "./supervisor-options.js";
export type { Down, ExitReason, Pid, Process, Ref, Spawned, WithoutProcesses } from "./types.js";
