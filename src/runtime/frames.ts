import type { Frame, Signal } from "../machine/frames.js";
import type { Segment } from "../machine/segments.js";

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
