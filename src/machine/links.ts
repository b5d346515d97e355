/*
 * The handlers that an operation goes through as it is forwarded: see Note [Forwarding] in clauses.ts. A long chain of
 * prompts and their tables of clauses does not fit in the cache, so each prompt keeps a small link to the next.
 */
import type { Clause, DirectClause, Operation } from "./handler.js";
import type { Prompt } from "./segments.js";
import { promptFor } from "./send.js";

/** The handler has only the clause that the user wrote, which takes no `h`. */
export const WRITTEN = 0;
/** It has a direct clause. */
const DIRECT = 1;
/** It has a direct clause, and no handler of the effect is outside it. */
export const LAST = 2;

interface LinkOf<Kind extends number, Callee> {
  readonly prompt: Prompt;
  readonly kind: Kind;
  readonly clause: Callee;
  /** The link from `prompt`, once it has been followed. */
  next: Link | null;
}

export type Link = LinkOf<typeof WRITTEN, Clause> | LinkOf<typeof DIRECT | typeof LAST, DirectClause>;

/** The handler that gets `operation` from the clause of `inner`, if any does and its clause can go without an `h`. */
export function linkFrom(inner: Prompt, operation: Operation): Link | null {
  return ((inner.links ??= [])[operation.index] ??= linkTo(promptFor(inner.parent, operation), operation));
}

function linkTo(prompt: Prompt | null, operation: Operation): Link | null {
  if (prompt === null) return null;
  const { clauses, directClauses, takesControls } = prompt.subject;
  const direct = directClauses[operation.index];
  if (direct === null)
    return takesControls ? null : { prompt, kind: WRITTEN, clause: clauses[operation.index], next: null };
  return {
    prompt,
    kind: promptFor(prompt.parent, operation) === null ? LAST : DIRECT,
    clause: direct,
    next: null,
  };
}
