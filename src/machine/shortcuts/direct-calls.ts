/*
 * Note [Direct calls]
 *
 * Equals: making the computation `f(x)`, and running its step.
 * Applies: at a compiled `yield* f(x)`, if `f` has a `Direct`: it is a compiled `fn`, a generator function that is marked
 * with one, or an operation whose handler has a direct clause for it.
 * Gains: the computation. And the call is made in the user's own code, where V8, which keeps feedback for each place, sees
 * one target and inlines it.
 */
import type { DirectClause } from "../clause-tables.js";
import type { Operand, Step } from "../kernel/computation.js";
import type { Operation } from "../kernel/handlers.js";
import type { Prompt, Segment } from "../kernel/segments.js";
import { lookup, type Targets } from "../kernel/targets.js";
import { STEPPING_ROOM } from "../runs.js";
import { DIRECT_CALLS } from "./switches.js";

/**
 * The key of a function's `Direct`, which differs between copies of the package. A symbol would break the proxies that
 * make a name of any key. It is read back from an object because V8 is quick only with strings that it has seen as keys.
 */
export const DIRECT: string = /* @__PURE__ */ (() =>
  Object.keys({ [`eff-vm direct ${Math.random()}`]: null })[0])();

export interface Direct {
  /** The function itself. A proxy of it, or a function that has inherited its properties, is not called directly. */
  readonly of: unknown;
  readonly step: DirectClause | null;
  /** The step for a site that passes its receiver after the operands. */
  readonly method: DirectClause | null;
  readonly operation: Operation | null;
  /** For a marked generator function, what takes the same arguments and gives the computation of its compiled copy. */
  readonly copy: object | null;
}

/** What a site in a loop holds in place of a callee, until it has found how to call one directly. */
export const NO_ROUTE: Direct = { of: {}, step: null, method: null, operation: null, copy: null };

export function callableDirectly<F extends object>(
  f: F,
  step: Direct["step"],
  operation: Operation | null,
  method = step,
  copy: Direct["copy"] = null,
): F {
  if (!DIRECT_CALLS) return f;
  return Object.defineProperty(f, DIRECT, {
    value: { of: f, step, method, operation, copy } satisfies Direct,
  });
}

/** Lets a site that calls the generator function `f` call its compiled `copy`, or the step of that. */
export function shareRoute(copy: object, f: object): void {
  const direct: Direct | undefined = Reflect.get(copy, DIRECT);
  if (Object.isExtensible(f)) callableDirectly(f, direct?.step ?? null, null, direct?.method ?? null, copy);
}

/** The step of `f`, if it is a compiled `fn` that takes its arguments as operands. */
export function stepOf(f: Operand): Step | null {
  const direct: Direct | undefined = f[DIRECT];
  // Unlike a direct clause, the step of a function reads nothing after its operands.
  return direct?.of === f ? (direct?.step as Step | null) : null;
}

/** A tracer has to see each clause as it was written. */
export function mayCallClause(room: number): boolean {
  return room > STEPPING_ROOM;
}

export function promptFor(top: Segment, { effect }: Operation): Prompt | null {
  // Of the segments, only a prompt has an effect. A search of no bindings finds nothing.
  return top.effectId === effect.id ? (top as Prompt) : lookup(top.outer as Targets, effect.id);
}
