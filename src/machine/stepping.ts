/* The switches by which a tracer takes the machine over: see Note [One step at a time] in trace/stepper.ts. */
import { Computation, execute } from "./computation.js";
import type { Slice } from "./continuation.js";
import type { Eff } from "./eff.js";
import type { Handler } from "./handler.js";
import type { Run } from "./loop.js";
import type { Segment } from "./segments.js";
import { suspend, type Suspended } from "./suspension.js";

interface Stepping {
  /** What new runs use in place of the machine's own loop. */
  loop: ((run: Run) => unknown) | null;
  /** The place of the `yield*` that has just gone by way of the loop: see `directly` in computation.ts. */
  where: string | undefined;
  /** What `explore` puts in place of each handler, to see the sends that it gets. */
  standIn: ((handler: Handler) => Handler) | null;
  /** Set by code that was compiled with warnings: see runtime/sharing.ts. */
  onResume: ((slice: Slice) => void) | null;
  /** Tells the tracer that a compiled `finally` block has begun. */
  onFinally: ((where: string) => void) | null;
}

export const stepping: Stepping = {
  loop: null,
  where: undefined,
  standIn: null,
  onResume: null,
  onFinally: null,
};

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
