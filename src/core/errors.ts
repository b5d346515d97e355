export {
  ArgumentError,
  DeadClauseError,
  DepthLimitError,
  NotAnEffError,
  UnhandledOperationError,
} from "../machine/errors.js";

/** A handler lacks a clause for an operation, or has one for an operation that does not exist. */
export class ClauseError extends TypeError {
  override readonly name = "ClauseError";
}

/** A generator used `yield` where `yield*` belongs. */
export class BareYieldError extends TypeError {
  override readonly name = "BareYieldError";
}

/** A native generator was resumed twice from one point. */
export class OneShotError extends Error {
  override readonly name = "OneShotError";
}

/** Under `replay`, a generator did something other than it had done the first time. */
export class ReplayError extends Error {
  override readonly name = "ReplayError";
}

/** A branch needed a resource that another branch had already released. */
export class ReleasedError extends Error {
  override readonly name = "ReleasedError";
}

/** Most generator bodies are anonymous, so the start of the source stands in for a name. */
export function functionName(body: { name: string }): string {
  return body.name || `"${String(body).replace(/\s+/g, " ").slice(0, 80)}"`;
}
