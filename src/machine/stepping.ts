/* The switches by which a tracer takes the machine over: see Note [One step at a time] in trace/stepper.ts. */
import { Computation } from "./computation.js";
import type { Handler } from "./handler.js";
import type { Run } from "./loop.js";
import type { Segment } from "./segments.js";
import { suspend, type Suspended } from "./suspension.js";

interface Stepping {
  /** What new runs use in place of the machine's own loop. */
  loop: ((run: Run) => unknown) | null;
  /**
   * Compiled code calls steps directly, where a tracer would not see them. So a tracer clears this, which the check of
   * each operand has to load anyway, and every `yield*` then goes by way of the loop and says `where` it is.
   */
  direct: typeof Computation | null;
  where: string | undefined;
  /** What `explore` puts in place of each handler, to see the sends that it gets. */
  standIn: ((handler: Handler) => Handler) | null;
}

export const stepping: Stepping = { loop: null, direct: Computation, where: undefined, standIn: null };

export function viaLoopStep(top: Segment, _room: number, m: Computation, where?: string): Suspended {
  stepping.where = where;
  return suspend(top, m.step, m.a, m.b, m.c);
}
