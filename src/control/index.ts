/**
 * The classic control operators.
 * @module eff-vm/control
 */
export { dynamicWind } from "./dynamic-wind.js";
export { callCC } from "./call-cc.js";
export {
  continuationMarks,
  firstContinuationMark,
  markKey,
  withContinuationMark,
  type MarkKey,
  type MarkValue,
} from "./marks.js";
export { abort, control, control0, newPrompt, reset, shift, shift0, type Prompt } from "./prompts.js";
export {
  monad,
  reflect,
  reify,
  type Monad,
  type MonadDefinition,
  type MonadOperations,
  type Rest,
  type Shape,
  type Wrapped,
} from "./reflection.js";
