/* How a scope words what has gone wrong in it. */
import { UnhandledOperationError } from "../../core/index.js";
import { describe } from "../../machine/diagnostics/errors.js";
import { CleanupError } from "../errors.js";
import type { Failure } from "./switching.js";

const NESTING = " A forked fiber sees only the handlers around its scope: write handler(scope(… fork …)).";

export function explainNesting(error: unknown): void {
  if (!(error instanceof UnhandledOperationError)) return;
  const { message, stack } = error;
  if (!message.includes("Handlers in scope") || message.endsWith(NESTING)) return;
  error.message += NESTING;
  error.stack = stack?.replace(message, () => error.message);
}

const MAX_QUOTED = 10;

export function cleanupError(failures: Failure[]): CleanupError {
  const errors = failures.map(({ isAbort, value }) =>
    isAbort ? new Error("A fiber aborted to a handler outside its scope.", { cause: value }) : value,
  );
  const [first, ...later] = errors
    .slice(0, MAX_QUOTED)
    .map((error) => (error instanceof Error ? error.message : describe(error)));
  if (errors.length > MAX_QUOTED) later.push(`and ${errors.length - MAX_QUOTED} more`);
  return new CleanupError(
    errors,
    `${first} (and during the clean-up: ${later.join("; ") || "nothing else"})`,
    { cause: errors[0] },
  );
}
