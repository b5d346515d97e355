/*
 * Note [Fresh starts]
 *
 * A JavaScript call that runs for long holds values that it no longer needs: its arguments, and whatever it had when V8
 * compiled it in the middle of its loop. If one is an old continuation, that keeps every later version of a box, and every
 * later item of an iterator. So now and then a resumption has all frames saved, and even the trampoline is called anew.
 */
import { Computation, type Step } from "./kernel/computation.js";
import { BOUNDARY, segment, type Segment } from "./kernel/segments.js";
import { isSuspended, registers, suspend, type Suspended } from "./kernel/suspension.js";
import { trampoline, type MayRun } from "./kernel/trampoline.js";
import { FULL_ROOM, STEPPING_ROOM } from "./runs.js";

const RESUMPTIONS_PER_START = 256;
let resumptionsLeft = RESUMPTIONS_PER_START;

/** It is lower than the root, so every trampoline hands back a step that is to run on it. */
export const OUTSIDE: Segment = /* @__PURE__ */ (() =>
  Object.assign(segment(BOUNDARY, null, null), { depth: -1 }))();

/** Counts a resumption. Under a tracer no call runs for long. */
export function isDueToStartAfresh(room: number): boolean {
  return --resumptionsLeft < 0 && room > STEPPING_ROOM;
}

export function startAfresh(top: Segment, step: Step, a: unknown, b: unknown, c: unknown): Suspended {
  resumptionsLeft = RESUMPTIONS_PER_START;
  return suspend(OUTSIDE, comeBackStep, top, new Computation(step, a, b, c));
}

export function comeBackStep(_under: Segment, _room: number, top: Segment, m: Computation): Suspended {
  return suspend(top, m.step, m.a, m.b, m.c);
}

/** The outermost trampoline of a run. */
export function rootTrampoline(root: Segment, top: Segment, value: unknown, mayRun: MayRun): unknown {
  for (;;) {
    value = trampoline(root, FULL_ROOM, top, value, mayRun);
    if (!isSuspended(value) || registers.step !== comeBackStep) return value;
    top = registers.top = root;
  }
}
