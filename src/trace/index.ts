/**
 * The steps of the machine, as data and as text.
 * @module eff-vm/trace
 */
export { framesOf, type CallFrame, type ContinuationFrame, type PromptFrame } from "./continuations.js";
export type {
  SourcePosition,
  TraceAction,
  TraceEvent,
  TraceFrame,
  TraceSegment,
  TraceStack,
} from "./events.js";
export { explainEvent, formatEvent, formatTrace } from "./text.js";
export { showErrorChains, trace, traceRuns, type TraceOptions } from "./trace.js";
export { formatMermaid, resumptionTree, type Branch } from "./tree.js";
