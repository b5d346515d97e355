/*
 * Note [Plain functions]
 *
 * A plain function cannot suspend, so each `perform` runs a trampoline of its own, above a barrier on the stack of its
 * `plain`. The barrier refuses captures. That leaves an abort as the only step that can want to run under it. Such an
 * abort is put aside, an exception takes its place through the plain frames, and `plain` then takes it up again.
 *
 * The code that runs in between may be a `catch` or a `finally`, and nothing tells which. A `catch` must not stop the abort,
 * so nothing replaces it. A `finally` must not be cut short by a cancellation, so what it performs runs as a finalizer.
 */
import { lent } from "../machine/delegation.js";
import { check, requireEff, requireFunction, requireItems } from "../machine/diagnostics/checks.js";
import { ArgumentError, BarrierError, describe } from "../machine/diagnostics/errors.js";
import { atCaller, callersFrames } from "../machine/diagnostics/stack-text.js";
import { warn } from "../machine/diagnostics/warnings.js";
import type { Eff } from "../machine/eff.js";
import { Computation, type Step } from "../machine/kernel/computation.js";
import { finalizerStep } from "../machine/kernel/finalizers.js";
import { segment, WATCH, type Segment } from "../machine/kernel/segments.js";
import { isSuspended, registers, suspend } from "../machine/kernel/suspension.js";
import { runAbove, withFramesSaved } from "../machine/nesting.js";
import { BARRIER, barriers } from "./barrier.js";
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
  // Only the types use them. A prompt and a monad stand in rows too, and have no definition of an effect to look for.
  for (const effect of requireItems(effects, "The effects of plain")) {
    const mayBeEffect = typeof effect === "object" && effect !== null && !(effect instanceof Computation);
    check(mayBeEffect, "Each effect of plain", "an effect", effect);
  }
  requireFunction(f, "The function of plain");
  // Its body would not start until `plain` had returned.
  const isGenerator = /GeneratorFunction$/.test(Reflect.get(f, Symbol.toStringTag));
  if (isGenerator) throw atCaller(new ArgumentError(NOT_PLAIN));
  return new Computation(plainStep, f);
}

const NOT_PLAIN = "The function of plain must be an ordinary function. Give a function* to gen instead.";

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
    dropError(error);
  } finally {
    innermost = outer;
  }
  if (call.leaving === null) return value;
  // An async function has turned the exception into a rejection, which no one else will see.
  if (value instanceof Promise) value.catch(dropError);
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
    value = runAbove(
      segment(WATCH, call.site, BARRIER),
      earlier === null ? body : new Computation(finalizerStep, body),
    );
  } finally {
    barriers.count--;
  }
  if (isSuspended(value)) call.leaving = new Leaving(abortToGoOn(call));
  // That may also be the abort of a `perform` inside `m`, which `m` has caught.
  if (call.leaving !== earlier) throw call.leaving;
  // As in `run`, a value crosses from the untyped machine back to its type.
  return value as A;
}

/** A `perform` has just been left by an abort, which is in the registers. */
function abortToGoOn({ leaving }: Call): Computation {
  // `suspend` has just set the step.
  if (leaving === null) return new Computation(registers.step as Step, registers.a, registers.b, registers.c);
  warn(
    "A second abort was performed while an abort was leaving plain, and is dropped. " +
      "To replace an abort, use ensure around the call of plain.",
    callersFrames()[0] ?? "",
  );
  return leaving.abort;
}

const NO_PLAIN =
  "perform was called with no plain under it. Call this code from plain([…effects], () => …), before that function " +
  "returns: a callback that runs later, or the code after an await, is too late. In a generator, use yield* instead.";

/** A library may wrap whatever its callback throws. */
function comesFromLeaving(error: unknown): boolean {
  return error instanceof Leaving || (error instanceof Error && error.cause instanceof Leaving);
}

/** `error` has come out of a plain function that an abort is leaving. */
function dropError(error: unknown): void {
  if (comesFromLeaving(error)) return;
  warn(
    `An exception was thrown while an abort was leaving plain, and is dropped: ${error instanceof Error ? error : describe(error)}.`,
    callersFrames()[0] ?? "",
  );
}
