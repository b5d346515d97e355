/*
 * Runs native generators. One cannot be copied, so its frame is spent by the first resumption; a second one
 * rebuilds the generator by replay, or is a OneShotError.
 */
import { execute, type Operand } from "../machine/computation.js";
import { isShapedLikeEff } from "../machine/copies.js";
import { askedBy, lent } from "../machine/delegation.js";
import { notAnEff } from "../machine/errors.js";
import { guard, RETURN, THROW, type Frame, type Signal } from "../machine/frames.js";
import { current } from "../machine/loop.js";
import type { Segment } from "../machine/segments.js";
import { isSuspended, save } from "../machine/suspension.js";
import { explainEngineError } from "./engine-errors.js";
import { badYield, oneShot, unusableYield } from "./generator-errors.js";
import { advance, startGenerator, type Body } from "./native.js";
import { record, replay, startRecording, type Recording } from "./replay.js";

export { badYield };

/** A running generator takes as much JavaScript stack as this many small calls. */
const CALLS_PER_GENERATOR = 16;

interface Paused {
  generator: Generator | null;
  /** `null` for a generator object that compiled code met at a `yield*`. */
  readonly body: Body | null;
}

export function generatorStep(
  top: Segment,
  room: number,
  body: Body,
  self: unknown,
  args?: unknown[],
): unknown {
  const recording = current.run?.replay ? startRecording(body, self, args) : null;
  return drive(top, room, startGenerator(body, self, args), body, recording, undefined, RETURN);
}

/** Drives a plain iterable that compiled code met at a `yield*`, as the native `yield*` would. */
export function delegateStep(top: Segment, room: number, iterable: Operand): unknown {
  if (typeof iterable?.[Symbol.iterator] !== "function" || isShapedLikeEff(iterable))
    throw notAnEff(iterable, "The operand of yield*");
  return drive(top, room, delegateTo(iterable), null, null, undefined, RETURN);
}

function* delegateTo(iterable: Iterable<unknown>): Generator {
  return yield* iterable;
}

function drive(
  top: Segment,
  room: number,
  generator: Generator,
  body: Body | null,
  recording: Recording | null,
  value: unknown,
  signal: Signal,
): unknown {
  for (;;) {
    // A recording has to see every yield.
    lent.top = recording === null ? top : null;
    lent.room = room - CALLS_PER_GENERATOR;
    let result;
    try {
      result = advance(generator, value, signal);
    } catch (error) {
      if (lent.suspendedAt === null) throw explainEngineError(error, body, value);
    } finally {
      lent.top = null;
    }
    if (result === undefined || lent.suspendedAt !== null) {
      const wasPassedOn = result?.value === lent.suspendedAt;
      lent.suspendedAt = null;
      return save(top, guard(wasPassedOn ? resumeGenerator : resumeSwallowed, { generator, body }, null));
    }
    if (result.done) return result.value;
    const asked = askedBy(result.value);
    recording &&= record(recording, value, signal, asked);
    try {
      if (asked === null) throw unusableYield(body, result.value);
      value = execute(top, room, asked);
      signal = RETURN;
    } catch (error) {
      value = error;
      signal = THROW;
    }
    if (isSuspended(value)) return save(top, guard(resumeGenerator, { generator, body }, recording));
  }
}

export function resumeGenerator(
  top: Segment,
  room: number,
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
    if (recording === null) throw oneShot(paused.body, top, value, signal);
    generator = replay(recording);
  }
  return drive(top, room, generator, paused.body, recording, value, signal);
}

/** The body stepped another generator by hand, and so swallowed a yield that was meant for the machine. */
export function resumeSwallowed(_top: Segment, _room: number, { a: paused }: Frame): never {
  throw badYield(paused.body);
}
