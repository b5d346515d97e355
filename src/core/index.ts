import "../machine/assembly.js";

export type { Eff, Yielded } from "../machine/eff.js";
export { lazy, pure } from "./combinators.js";
export { filter, find, fold, forEach } from "./loops.js";
export {
  copyEffect,
  declareScoped,
  intercept,
  interceptAll,
  isHandled,
  reach,
  reinterpret,
  rename,
} from "./combining.js";
export { effect, operationsOf } from "./effect.js";
export {
  ArgumentError,
  BareYieldError,
  BarrierError,
  ClauseError,
  DeadClauseError,
  DepthLimitError,
  NotAnEffError,
  OneShotError,
  ReleasedError,
  ReplayError,
  UnhandledOperationError,
} from "../machine/diagnostics/errors.js";
export { bracket, ensure, onExit, onFailure, type Exit } from "./finalizers.js";
export { fn, gen } from "./gen.js";
export { handle, handleWith, interpret, mask } from "./handle.js";
export { IO, runIO, type RunIOOptions } from "./io.js";
export { onCapture } from "./on-capture.js";
export { peek, PeekError } from "./peek.js";
export { perform, plain } from "./plain.js";
export { run, type RunOptions } from "./run.js";
export { shared } from "./shared.js";
export { tryCatch } from "./try-catch.js";
export type {
  AnyEffect,
  Clauses,
  Continuation,
  Controls,
  Copy,
  Effect,
  Found,
  Gen,
  Masked,
  OperationCall,
  OperationNames,
  PlainClauses,
  Result,
  RowOfClauses,
  RowOfYields,
  WithMask,
  Without,
} from "./types.js";
