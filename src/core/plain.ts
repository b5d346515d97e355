/*
 * Note [Plain functions]
 *
 * A plain function cannot suspend, so each `perform` runs a trampoline of its own, above a barrier on the stack of its
 * `plain`. The barrier refuses captures. That leaves an abort as the only step that can want to run under it. Such an
 * abort is put aside, an exception takes its place through the plain frames, and `plain` then takes it up again.
 */
import { lent } from "../machine/delegation.js";
import { requireEff, requireFunction, requireItems } from "../machine/diagnostics/checks.js";
import { BarrierError, describe } from "../machine/diagnostics/errors.js";
import { atCaller, callersFrames } from "../machine/diagnostics/stack-text.js";
import { warn } from "../machine/diagnostics/warnings.js";
import type { Eff } from "../machine/eff.js";
import { Computation, type Step } from "../machine/kernel/computation.js";
import { segment, WATCH, type Segment } from "../machine/kernel/segments.js";
import { isSuspended, registers, suspend } from "../machine/kernel/suspension.js";
import { runAbove, withFramesSaved } from "../machine/nesting.js";
import { BARRIER, barriers } from "./barrier.js";
import { definitionOf } from "./effect.js";
import type { AnyEffect } from "./types.js";

/** The exception that stands for an abort. It is no `Error`, because it is no failure, and a stack would cost time. */
class Leaving {
  readonly name = "Leaving";
  readonly message = "An abort or a cancellation is leaving plain. Throw this again: a catch cannot stop it.";

  constructor(readonly abort: Computation) {}

  toString(): string {
    return this.message;
  }
}

/** One run of a `plain`. */
interface Call {
  readonly site: Segment;
  leaving: Leaving | null;
}

let innermost: Call | null = null;

/**
 * Calls `f`, which is an ordinary function. Until it returns, any code that it calls may use `perform`. `effects` are those
 * that such code performs, and become the row.
 */
export function plain<A, const Effects extends readonly AnyEffect[]>(
  effects: Effects,
  f: () => A,
): Eff<A, Effects[number]> {
  for (const effect of requireItems(effects, "The effects of plain"))
    definitionOf(effect, "plain", "Each effect of plain");
  return new Computation(plainStep, requireFunction(f, "The function of plain"));
}

/** A cancellation has to see whether it is in a finalizer, and cannot look at the JavaScript stack under `f`. */
function plainStep(top: Segment, room: number, f: () => unknown): unknown {
  return withFramesSaved(top, room, callStep, f);
}

function callStep(site: Segment, _room: number, f: () => unknown): unknown {
  const outer = innermost;
  const call: Call = (innermost = { site, leaving: null });
  let value;
  try {
    value = f();
  } catch (error) {
    if (call.leaving === null) throw error;
    if (!comesFromLeaving(error)) warnOfDropped(error);
  } finally {
    innermost = outer;
  }
  if (call.leaving === null) return value;
  const { step, a, b, c } = call.leaving.abort;
  return suspend(site, step, a, b, c);
}

/** Runs `m` with the handlers of the nearest `plain` that is under way, and gives its result. */
export function perform<A>(m: Eff<A, unknown>): A {
  const body = requireEff(m, "The argument of perform");
  const call = innermost;
  if (call === null) throw atCaller(new BarrierError(NO_PLAIN));
  const earlier = call.leaving;
  // A native generator that calls this has been lent another place on the stack.
  lent.isOpen = false;
  barriers.count++;
  let value;
  try {
    value = runAbove(segment(WATCH, call.site, BARRIER), body);
  } finally {
    barriers.count--;
  }
  // `suspend` has just set the step.
  if (isSuspended(value))
    call.leaving = new Leaving(
      new Computation(registers.step as Step, registers.a, registers.b, registers.c),
    );
  // That may also be the abort of a `perform` inside `m`, which `m` has caught.
  if (call.leaving !== earlier) throw call.leaving;
  // As in `run`, a value crosses from the untyped machine back to its type.
  return value as A;
}

const NO_PLAIN =
  "perform was called with no plain under it. Call this code from plain([…effects], () => …), before that function " +
  "returns: a callback that runs later, or the code after an await, is too late. In a generator, use yield* instead.";

/** A library may wrap whatever its callback throws. */
function comesFromLeaving(error: unknown): boolean {
  return error instanceof Leaving || (error instanceof Error && error.cause instanceof Leaving);
}

/** It may come from a `catch`, which must not stop the abort, and that cannot be told from a `finally`. */
function warnOfDropped(error: unknown): void {
  warn(
    `An exception was thrown while an abort was leaving plain, and is dropped: ${error instanceof Error ? error : describe(error)}.`,
    callersFrames()[0] ?? "",
  );
}
