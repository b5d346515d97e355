import { Computation, type Operand } from "../machine/kernel/computation.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import { newHandler, PreparedClauses } from "../machine/clause-tables.js";
import { handleStep } from "../machine/steps.js";
import { maskStep } from "../machine/kernel/primitives.js";
import { definitionOf } from "./effect.js";
import type { AnyEffect, Clauses, PlainClauses, RowOfClauses, WithMask, Without } from "./types.js";

/**
 * Runs `body` under a fresh prompt that serves `effect`. Each clause is `(h, ...args) => Eff`, and what it
 * returns is the operation's result. A clause's own effects go to the handlers outside this one.
 */
export function handle<S extends AnyEffect, A, E, C extends Clauses<S, A, A, E>>(
  effect: S,
  body: Eff<A, E>,
  clauses: C,
): Eff<A, Without<E, S> | RowOfClauses<C>>;
/** With an exit handler, which turns the body's result into the answer. */
export function handle<S extends AnyEffect, A, E, R, F, C extends Clauses<S, A, R, E>>(
  effect: S,
  body: Eff<A, E>,
  exit: (value: A) => Eff<R, F>,
  clauses: C,
): Eff<R, Without<E, S> | RowOfClauses<C> | F>;
export function handle(effect: unknown, body: unknown, exit: unknown, clauses?: unknown): Eff<unknown> {
  return install("handle", effect, undefined, body, exit, clauses);
}

/**
 * `handle` with one value kept in the prompt, which clauses reach by `h.get()` and `h.set(value)`. A capture
 * saves the value, and each resumption starts from what was saved.
 */
export function handleWith<S extends AnyEffect, Kept, A, E, C extends Clauses<S, A, A, E, Kept>>(
  effect: S,
  initial: Kept,
  body: Eff<A, E>,
  clauses: C,
): Eff<A, Without<E, S> | RowOfClauses<C>>;
/** With an exit handler, which also gets the last kept value. */
export function handleWith<S extends AnyEffect, Kept, A, E, R, F, C extends Clauses<S, A, R, E, Kept>>(
  effect: S,
  initial: Kept,
  body: Eff<A, E>,
  exit: (value: A, kept: Kept) => Eff<R, F>,
  clauses: C,
): Eff<R, Without<E, S> | RowOfClauses<C> | F>;
export function handleWith(
  effect: unknown,
  initial: unknown,
  body: unknown,
  exit: unknown,
  clauses?: unknown,
): Eff<unknown> {
  return install("handleWith", effect, initial, body, exit, clauses);
}

/** `handle` for clauses that need no `h`. */
export function interpret<S extends AnyEffect, A, E, C extends PlainClauses<S>>(
  effect: S,
  body: Eff<A, E>,
  clauses: C,
): Eff<A, Without<E, S> | RowOfClauses<C>> {
  return install("interpret", effect, undefined, body, undefined, clauses);
}

/** Makes `body` skip the innermost handler of `effect`. Masks add up. */
export function mask<S extends AnyEffect, A, E>(effect: S, body: Eff<A, E>): Eff<A, WithMask<E, S>> {
  return new Computation(maskStep, definitionOf(effect, "mask"), requireEff(body, "The body of mask"));
}

function install(
  user: string,
  effect: unknown,
  initial: unknown,
  body: unknown,
  exit: Operand,
  clauses: unknown,
): Computation {
  if (clauses === undefined && typeof exit !== "function") {
    clauses = exit;
    exit = undefined;
  }
  const definition = definitionOf(effect, user);
  const checkedBody = requireEff(body, "The body of a handler");
  const takesControls = user !== "interpret";
  const handler =
    clauses instanceof PreparedClauses
      ? clauses.handlerFor(definition, takesControls, exit)
      : newHandler(definition, clauses, definition.noDirectClauses, takesControls, exit);
  return new Computation(handleStep, handler, checkedBody, initial);
}
