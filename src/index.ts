export * from "./core/index.js";
export {
  coroutine,
  runCoroutine,
  toAsyncIterator,
  toIterator,
  type Coroutine,
  type CoroutineStatus,
} from "./effects/coroutine.js";
export { error, recover, runError, type ErrorEffect } from "./effects/error.js";
export { NonDet, runNonDetAll, runNonDetFirst, type Found } from "./effects/nondet.js";
export { reader, runReader, type Reader } from "./effects/reader.js";
export { evalState, execState, runState, runStatePassing, state, type State } from "./effects/state.js";
export { foldWriter, runWriter, writer, type Writer } from "./effects/writer.js";
