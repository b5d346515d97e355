/**
 * Effects, handlers and the standard effects.
 * @module eff-vm
 */
export * from "./core/index.js";
export { connect } from "./concurrent/streams/connect.js";
export { runInputAsync } from "./concurrent/streams/consumer.js";
export { toAsyncIterator } from "./concurrent/streams/producer.js";
export {
  condition,
  handleCondition,
  invokeRestart,
  listRestarts,
  restart,
  signalOr,
  UnknownRestartError,
  withRestarts,
  type Condition,
  type Restart,
  type RestartOffer,
} from "./effects/conditions.js";
export {
  context,
  EmptyContextError,
  runContext,
  type Bindings,
  type Context,
  type ContextFrame,
} from "./effects/context.js";
export type * from "./effects/support/copies.js";
export {
  coroutine,
  runCoroutine,
  toIterator,
  type Coroutine,
  type CoroutineStatus,
} from "./effects/coroutine.js";
export { Cut, once, runCut } from "./effects/cut.js";
export {
  catchIf,
  error,
  fromExceptions,
  mapError,
  recover,
  recoverEach,
  runError,
  toExceptions,
  type ErrorEffect,
  type ErrorEffectOptions,
  type ErrorResult,
} from "./effects/error.js";
export { Fresh, runFresh, type Token } from "./effects/fresh.js";
export { input, runInputCallback, runInputList, type Input, type Next } from "./effects/input.js";
export { journalPosition, type Journal } from "./effects/journal/effects.js";
export { JournalError } from "./effects/journal/error.js";
export type { JournalCodec, JournalEntry } from "./effects/journal/format.js";
export { journal, type JournalOptions } from "./effects/journal/journal.js";
export { checkpointLoop, type LoopTurn } from "./effects/journal/loop.js";
export { compactJournal } from "./effects/journal/past.js";
export { NonDet, runNonDetAll, runNonDetFirst } from "./effects/nondet.js";
export { output, runOutputCallback, runOutputList, type Output } from "./effects/output.js";
export { feed, type Fed } from "./effects/pipes.js";
export { reader, runReader, runReaderFrom, type Reader } from "./effects/reader.js";
export { many, some } from "./effects/repetition.js";
export { Resources, runResources } from "./effects/resources.js";
export { runNonDetFair, searchResults, type FairOptions, type SearchOptions } from "./effects/search.js";
export {
  evalState,
  execState,
  runState,
  runStateInCell,
  runStateInPart,
  runStatePassing,
  runStateWith,
  state,
  transaction,
  type Lens,
  type State,
} from "./effects/state.js";
export { ForeignReferenceError, OwnershipError, runStore, Store, type StoreRef } from "./effects/store.js";
export { foldWriter, pass, runWriter, runWriterInState, writer, type Writer } from "./effects/writer.js";
