/* The switches by which a tracer takes the machine over: see Note [One step at a time] in trace/stepper.ts. */
import { Computation, execute } from "../kernel/computation.js";
import type { Eff } from "../eff.js";
import type { Run } from "../runs.js";
import type { Segment } from "../kernel/segments.js";
import { suspend, type Suspended } from "../kernel/suspension.js";

interface Stepping {
  /** What new runs use in place of the kernel's trampoline. */
  trampoline: ((run: Run) => unknown) | null;
  /** The tracer that is taking a step of `run`. It also takes those of a `perform` in that step. */
  stepper: { readonly run: Run; runAbove(bottom: Segment, m: Computation): unknown } | null;
  /** The place of the `yield*` that has just gone by way of the trampoline: see `directly`. */
  where: string | undefined;
  /** Tells the tracer that a compiled `finally` block has begun. */
  onFinally: ((where: string) => void) | null;
}

export const stepping: Stepping = {
  trampoline: null,
  stepper: null,
  where: undefined,
  onFinally: null,
};

/**
 * Compiled code calls steps directly, where a tracer would not see them. So a tracer clears this, which the check of each
 * operand has to load anyway, and every `yield*` then goes by way of the trampoline and says where it is.
 */
export const directly: { runs: typeof Computation | null } = { runs: Computation };

export function viaLoopStep(top: Segment, _room: number, m: Computation, where?: string): Suspended {
  stepping.where = where;
  return suspend(top, m.step, m.a, m.b, m.c);
}

/** `body`, which traces and messages show as a call of `name`, with `argument` if there is one. */
export function called<A, E>(name: string, body: Eff<A, E>, argument?: unknown): Eff<A, E> {
  return new Computation(calledStep, body, name, argument);
}

export function calledStep(top: Segment, room: number, body: Computation): unknown {
  return execute(top, room, body);
}
