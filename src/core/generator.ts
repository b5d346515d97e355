/*
 * Runs native generators. One cannot be copied, so its frame is spent by the first resumption; a second one
 * rebuilds the generator by replay, or is a OneShotError.
 */
import { Delegation, execute, type Computation, type Operand } from "../machine/computation.js";
import { describe, notAnEff } from "../machine/errors.js";
import { guard, RETURN, THROW, type Frame, type Signal } from "../machine/frames.js";
import { currentRun } from "../machine/loop.js";
import type { Segment } from "../machine/segments.js";
import { save, SUSPENDED } from "../machine/suspension.js";
import { BareYieldError, functionName, OneShotError } from "./errors.js";
import { advance, startGenerator, type Body } from "./native.js";
import { record, replay, startRecording, type Recording } from "./replay.js";

interface Paused {
  generator: Generator | null;
  readonly body: Body;
}

export function generatorStep(
  top: Segment,
  nesting: number,
  body: Body,
  self: unknown,
  args?: unknown[],
): unknown {
  const recording = currentRun?.replay ? startRecording(body, self, args) : null;
  return drive(top, nesting, startGenerator(body, self, args), body, recording, undefined, RETURN);
}

/** Drives a plain iterable that compiled code met at a `yield*`, as the native `yield*` would. */
export function delegateStep(top: Segment, nesting: number, iterable: Operand): unknown {
  if (typeof iterable?.[Symbol.iterator] !== "function") throw notAnEff(iterable, "The operand of yield*");
  return drive(top, nesting, uncompiledGenerator(iterable), uncompiledGenerator, null, undefined, RETURN);
}

function* uncompiledGenerator(iterable: Iterable<unknown>): Generator {
  return yield* iterable;
}

function drive(
  top: Segment,
  nesting: number,
  generator: Generator,
  body: Body,
  recording: Recording | null,
  value: unknown,
  signal: Signal,
): unknown {
  for (;;) {
    const result = advance(generator, value, signal);
    const asked: Computation | null = result instanceof Delegation ? result.value : null;
    if (asked === null && result.done) return result.value;
    if (recording !== null) recording = record(recording, value, signal, asked);
    try {
      if (asked === null) throw badYield(body, result.value);
      value = execute(top, nesting, asked);
      signal = RETURN;
    } catch (error) {
      value = error;
      signal = THROW;
    }
    if (value === SUSPENDED) return save(top, guard(resumeGenerator, { generator, body }, recording));
  }
}

function resumeGenerator(
  top: Segment,
  nesting: number,
  frame: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  const paused: Paused = frame.a;
  const recording: Recording | null = frame.b;
  let { generator } = paused;
  paused.generator = null;
  if (generator === null) {
    // Even an exception or an abort needs the generator: it may have a `catch` or a `finally`.
    if (recording === null) throw oneShot(paused.body, value, signal);
    generator = replay(recording);
  }
  return drive(top, nesting, generator, paused.body, recording, value, signal);
}

function oneShot(body: Body, value: unknown, signal: Signal): OneShotError {
  if (signal === THROW && value instanceof OneShotError) return value;
  return new OneShotError(
    `The generator ${functionName(body)} was resumed a second time, and a native generator cannot be copied. ` +
      "Compile it (node --import eff-vm/register, or eff-vm/plugin), run it with { replay: true }, " +
      "or write it with flatMap.",
    signal === THROW ? { cause: value } : undefined,
  );
}

function badYield(body: Body, value: unknown): Error {
  const name = functionName(body);
  if (value instanceof Promise) return notAnEff(value, `What ${name} yields`);
  return new BareYieldError(
    `The generator ${name} yielded ${describe(value)} by itself. Write yield* with its star, and give it an Eff.`,
  );
}
