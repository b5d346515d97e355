/* Checks the clauses that a user has written, and makes a handler of them. */
import { requireFunction } from "./diagnostics/checks.js";
import type { Operand } from "./kernel/computation.js";
import { ClauseError } from "./diagnostics/errors.js";
import type { Clause, EffectKey, Handler, Operation } from "./kernel/handlers.js";
import type { Prompt, Segment } from "./kernel/segments.js";
import { atCaller } from "./diagnostics/stack-text.js";

/** A clause as the compiler writes it again: see Note [Direct clauses]. `a`, `b` and `c` are its arguments. */
export type DirectClause = (
  top: Segment,
  roomOrHops: number,
  a: unknown,
  b: unknown,
  c: unknown,
  prompt: Prompt,
  operation: Operation,
) => unknown;

declare module "./kernel/handlers.js" {
  interface Handler {
    readonly directClauses: readonly (DirectClause | null)[];
  }
}

export interface EffectOperations extends EffectKey {
  readonly operations: readonly string[];
  /** What its handlers have for direct clauses, if they were not compiled. Other tables start as copies, to have one shape. */
  readonly noDirectClauses: readonly null[];
}

/** All that `handle` knows of compiled clauses, so that a bundle with no compiled code leaves the rest out. */
export abstract class PreparedClauses {
  abstract handlerFor(effect: EffectOperations, takesControls: boolean, exit: Handler["exit"]): Handler;
}

export function newHandler(
  effect: EffectOperations,
  written: unknown,
  directClauses: Handler["directClauses"],
  takesControls: boolean,
  exit: Operand,
  places?: string,
): Handler {
  const clauses = clauseTable(effect, written);
  if (exit !== undefined) requireFunction(exit, "An exit handler");
  return { effect, clauses, directClauses, takesControls, exit, places };
}

function clauseTable(effect: EffectOperations, clauses: Operand): Clause[] {
  const { name, operations, noDirectClauses } = effect;
  const table: Operand[] = noDirectClauses.slice();
  for (const key in clauses) {
    const index = operations.indexOf(key);
    if (index < 0) throw wrongClauses(effect, `${name} has no operation "${key}".`);
    table[index] = clauses[key];
  }
  const missing = table.findIndex((clause) => typeof clause !== "function");
  if (missing >= 0) throw wrongClauses(effect, `No clause for ${name}.${operations[missing]}.`);
  return table;
}

function wrongClauses({ name, operations }: EffectOperations, problem: string): ClauseError {
  return atCaller(
    new ClauseError(
      `${problem} The clauses of ${name} must be a function for each of: ${operations.join(", ")}.`,
    ),
  );
}
