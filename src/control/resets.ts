/*
 * Note [Shared resets]
 *
 * `shift(p, k => k(x))` leaves one more reset on the stack than it found, so a loop of them would fill the memory. They
 * cannot be dropped, because `shift0` and `control0` take them off one at a time. But resets of one prompt that have
 * nothing between them can share a segment, which keeps the number of those beyond the first.
 *
 * A value, an exception or an abort that leaves the innermost of them would leave the others at once, so only a capture
 * has to read the count. It takes one reset, and the rest are put back around its body.
 *
 * A tracer is there to show each reset, so under one none are shared.
 */
import { sliceOf } from "../machine/continuation.js";
import { UnhandledOperationError } from "../machine/diagnostics/errors.js";
import type { Eff } from "../machine/eff.js";
import { Computation, execute, resultOf, returnStep } from "../machine/kernel/computation.js";
import type { Handler } from "../machine/kernel/handlers.js";
import type { Prompt, Segment } from "../machine/kernel/segments.js";
import { suspend } from "../machine/kernel/suspension.js";
import { lookup } from "../machine/kernel/targets.js";
import { stepping } from "../machine/diagnostics/stepping.js";
import { handleStep } from "../machine/steps.js";

export function isTraced(): boolean {
  return stepping.stepper !== null;
}

/** `body` under `count` resets, one or more, of the prompt whose handler is `handler`. */
export function underResets(handler: Handler, count: number, body: Computation): Computation {
  return new Computation(resetStep, handler, body, count);
}

function resetStep(top: Segment, room: number, handler: Handler, body: Computation, count: number): unknown {
  // A reset may only look bare, with its frames still on the JavaScript stack. A suspension saves them, which takes
  // time, so it waits for a sign that resets are piling up.
  return isBareReset(top, handler) && isBareReset(top.parent, handler) && !isTraced()
    ? suspend(top, shareStep, handler, body, count)
    : installStep(top, room, handler, body, count);
}

function shareStep(top: Segment, room: number, handler: Handler, body: Computation, count: number): unknown {
  if (top.frames !== null) return installStep(top, room, handler, body, count);
  top.kept = sharersOf(top) + count;
  return execute(top, room, body);
}

function installStep(
  top: Segment,
  room: number,
  handler: Handler,
  body: Computation,
  count: number,
): unknown {
  return handleStep(top, room, handler, body, count > 1 ? count - 1 : undefined);
}

function isBareReset({ effectId, frames }: Segment, { effect }: Handler): boolean {
  // Of the segments, only a prompt has an effect.
  return effectId === effect.id && frames === null;
}

/** How many resets beyond the first share this prompt. */
export function sharersOf({ kept }: Segment): number {
  return typeof kept === "number" ? kept : 0;
}

/**
 * What runs in place of the reset that `k` has just been captured with: `body(k)`, under the resets that shared its
 * segment, and `added` new ones.
 */
export function afterCapture<K>(handler: Handler, added: number, body: (k: K) => unknown, k: K): Computation {
  const { prompt } = sliceOf(k, "reset");
  const count = sharersOf(prompt) + added;
  prompt.kept = undefined;
  if (count > 0 && isTraced()) return underResets(handler, count, new Computation(bodyStep, body, k));
  const m = resultOf("control", body(k));
  return count === 0 || m.step === returnStep ? m : underResets(handler, count, m);
}

function bodyStep(top: Segment, room: number, body: (k: unknown) => unknown, k: unknown): unknown {
  return execute(top, room, resultOf("control", body(k)));
}

/** The machine's own error would name operations that the user never wrote. */
export function nearestReset(top: Segment, { effect }: Handler): Prompt {
  const reset = lookup(top, effect.id);
  if (reset !== null) return reset;
  throw new UnhandledOperationError(
    `There is no reset for ${effect.name} here. Put reset(prompt, …) around it.`,
  );
}

/** Runs `send`, an operation of the prompt whose handler is `handler`. */
export function needingReset<A>(handler: Handler, send: Eff<A>): Eff<A> {
  return new Computation(operatorStep, handler, send);
}

function operatorStep(top: Segment, room: number, handler: Handler, send: Computation): unknown {
  nearestReset(top, handler);
  return execute(top, room, send);
}
