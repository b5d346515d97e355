/*
 * The handlers that an operation goes through as it is forwarded: see Note [Forwarding] in clauses.ts. A long chain of
 * prompts and their tables of clauses does not fit in the cache, so each prompt keeps a small link to the next.
 */
import type { DirectClause, Operation } from "./handler.js";
import type { Prompt } from "./segments.js";
import { promptFor } from "./send.js";

export interface Link {
  readonly prompt: Prompt;
  readonly direct: DirectClause | null;
  /** Whether no handler of the effect is outside this one. */
  readonly isLast: boolean;
  /** The link from `prompt`, once it has been followed. */
  next: Link | null;
}

/** The handler that gets `operation` from the clause of `inner`, if any does. */
export function linkFrom(inner: Prompt, operation: Operation): Link | null {
  return ((inner.links ??= [])[operation.index] ??= linkTo(promptFor(inner.parent, operation), operation));
}

function linkTo(prompt: Prompt | null, operation: Operation): Link | null {
  if (prompt === null) return null;
  const direct = prompt.subject.directClauses[operation.index];
  return { prompt, direct, isLast: promptFor(prompt.parent, operation) === null, next: null };
}
