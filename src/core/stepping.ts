import { Computation } from "../machine/computation.js";
import type { Frame, Signal } from "../machine/frames.js";
import type { Segment } from "../machine/segments.js";
import { suspend, type Suspended } from "../machine/suspension.js";

/** The compiler adds `$` and a number to a function's name. */
export const COMPILED_NAME = /\$+\d+$/;

/** A negative `room` tells a compiled step that it is being resumed. */
export function resumeCompiled(
  top: Segment,
  room: number,
  { a: step, b: variables }: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  return step(top, -room, variables, value, signal);
}

/**
 * Compiled code calls steps directly, where a tracer would not see them. So a tracer clears `direct`, which the
 * check of each operand has to load anyway, and every `yield*` then goes by way of the loop and says where it is.
 */
export const stepping: { direct: unknown; where: string | undefined } = {
  direct: Computation,
  where: undefined,
};

export function viaLoopStep(
  top: Segment,
  _room: number,
  { step, a, b, c }: Computation,
  where?: string,
): Suspended {
  stepping.where = where;
  return suspend(top, step, a, b, c);
}
