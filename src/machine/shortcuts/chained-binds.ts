/*
 * Note [Chained binds]
 *
 * Equals: the rule bind, twice or more.
 * Applies: when the function of a `flatMap` gives another `flatMap`.
 * Gains: the chain runs as a loop, so it does not use up its room and suspend.
 */
import { execute, resultOf, resumeFlatMap, type Callback, type Computation } from "../kernel/computation.js";
import { Frame } from "../kernel/frames.js";
import type { Segment } from "../kernel/segments.js";
import { isSuspended, save } from "../kernel/suspension.js";
import { CHAINED_BINDS } from "./switches.js";

export function chainStep(top: Segment, room: number, source: Computation, f: Callback): unknown {
  for (;;) {
    const value = execute(top, room, source);
    if (isSuspended(value)) return save(top, new Frame(resumeFlatMap, f));
    const next = resultOf("flatMap", f(value));
    if (!CHAINED_BINDS || next.step !== chainStep) return execute(top, room, next);
    ({ a: source, b: f } = next);
  }
}
