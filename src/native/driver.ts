/*
 * Runs native generators. One cannot be copied, so its frame is spent by the first resumption; a second one
 * rebuilds the generator by replay, or is a OneShotError.
 */
import { Computation, execute, throwStep } from "../machine/kernel/computation.js";
import { askedBy, lent } from "../machine/delegation.js";
import { guard, RETURN, THROW, UNWIND, type Frame, type Signal } from "../machine/kernel/frames.js";
import { current, FULL_ROOM } from "../machine/runs.js";
import { isRoot, type Segment } from "../machine/kernel/segments.js";
import { isSuspended, save, suspend } from "../machine/kernel/suspension.js";
import { raise } from "../machine/kernel/unwinding.js";
import { through } from "../machine/diagnostics/trail.js";
import { explainEngineError } from "./engine-errors.js";
import { functionName, startGenerator, type Body } from "./bodies.js";
import { markOf } from "./marks.js";
import { oneShot } from "./one-shot.js";
import { advance, bareYield, unusableYield } from "./protocol.js";
import { record, replay, startRecording, type Recording } from "./replay.js";

/** A running generator takes as much JavaScript stack as this many small calls. */
const CALLS_PER_GENERATOR = 16;

interface Paused {
  generator: Generator | null;
  readonly body: Body;
}

export function generatorStep(
  top: Segment,
  room: number,
  body: Body,
  self: unknown,
  args?: unknown[],
): unknown {
  const recording = current.run?.replay === true ? startRecording(body, self, args) : null;
  const generator = startGenerator(body, self, args);
  const mark = markOf(generator);
  if (mark === undefined) return drive(top, room, generator, body, recording, undefined, RETURN);
  const claimed = mark.claim(generator);
  return claimed instanceof Computation
    ? execute(top, room, claimed)
    : drive(top, room, claimed, mark.of, recording, undefined, RETURN);
}

function drive(
  top: Segment,
  room: number,
  generator: Generator,
  body: Body,
  recording: Recording | null,
  value: unknown,
  signal: Signal,
): unknown {
  // Only the outermost trampoline gives all the room, and it has saved all frames before it brings an exception.
  const mayRaise = signal === THROW && room === FULL_ROOM;
  for (;;) {
    // A recording has to see every yield. A generator that an abort is leaving seldom has another.
    const isLent = recording === null && signal !== UNWIND;
    lent.isOpen = isLent;
    lent.room = room - CALLS_PER_GENERATOR;
    // V8 is slow to store a new object in an old one, and a generator mostly stands where its caller does.
    const outer = lent.top;
    const isMoved = isLent && outer !== top;
    if (isMoved) lent.top = top;
    let result;
    try {
      result = advance(generator, value, signal);
    } catch (error) {
      if (lent.suspendedAt === null) {
        const explained = through(explainEngineError(error, body, value), body.name || "function*");
        if (mayRaise) return raiseWithoutThrowing(top, explained);
        throw explained;
      }
    } finally {
      lent.isOpen = false;
      if (isMoved) lent.top = outer;
    }
    if (result === undefined || lent.suspendedAt !== null) {
      const wasPassedOn = result?.value === lent.suspendedAt;
      lent.suspendedAt = null;
      return save(top, guard(wasPassedOn ? resumeGenerator : resumeSwallowed, { generator, body }, null));
    }
    if (result.done === true) return result.value;
    const asked = askedBy(result.value);
    recording &&= record(recording, value, signal, asked);
    try {
      if (asked === null) throw unusableYield(`The generator ${functionName(body)}`, result.value);
      value = execute(top, room, asked);
      signal = RETURN;
    } catch (error) {
      value = error;
      signal = THROW;
    }
    if (isSuspended(value)) return save(top, guard(resumeGenerator, { generator, body }, recording));
  }
}

/** Does the trampoline's work for `error`. A `throw` takes microseconds, and it may have millions of generators to pass. */
function raiseWithoutThrowing(top: Segment, error: unknown): unknown {
  const raised = raise(top, error);
  if (raised !== null) return raised;
  while (!isRoot(top)) top = top.parent;
  return suspend(top, throwStep, error);
}

export function resumeGenerator(
  top: Segment,
  room: number,
  { a: paused, b: recording }: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  let { generator }: Paused = paused;
  paused.generator = null;
  if (generator === null) {
    // Even an exception or an abort needs the generator: it may have a `catch` or a `finally`.
    if (recording === null)
      throw through(oneShot(paused.body, value, signal), paused.body.name || "function*");
    generator = replay(recording);
  }
  return drive(top, room, generator, paused.body, recording, value, signal);
}

/** The body stepped another generator by hand, and so swallowed a yield that was meant for the machine. */
export function resumeSwallowed(_top: Segment, _room: number, { a: paused }: Frame): never {
  throw bareYield(`The generator ${functionName(paused.body)}`);
}
