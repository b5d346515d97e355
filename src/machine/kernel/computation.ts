import { Frame } from "./frames.js";
import { hooks } from "./hooks.js";
import type { Segment } from "./segments.js";
import { isSuspended, save, suspend } from "./suspension.js";

// Steps of all types share one record, so that the engine sees one shape. Each step types its own operands.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Operand = any;

/**
 * A step runs on the segment `top`, with `room` for that many more nested calls on the JavaScript stack. It gives a
 * value, throws, or gives `SUSPENDED`: see Note [Frames are saved late] in suspension.ts.
 */
export type Step = (top: Segment, room: number, a: Operand, b: Operand, c: Operand) => unknown;

/** A delayed call of a step on its operands. Every `Eff` is one. */
export class Computation {
  constructor(
    readonly step: Step,
    readonly a?: Operand,
    readonly b?: Operand,
    readonly c?: Operand,
  ) {}
}

export const CALLS_PER_STEP = 4;

/** Runs a computation on the JavaScript stack while there is room, and from the trampoline when there is none. */
export function execute(top: Segment, room: number, { step, a, b, c }: Computation): unknown {
  // Only the parts of the computation go on from here, so that V8 need not allocate it.
  if (room <= CALLS_PER_STEP) return suspend(top, step, a, b, c);
  return step === returnStep ? a : step(top, room - CALLS_PER_STEP, a, b, c);
}

/** `value` is what a function of the program's has given, and has to be a computation. */
export function resultOf(of: "flatMap" | "exit" | "control", value: Operand): Computation {
  // This is quicker than `instanceof`, which walks the prototypes.
  if (value?.constructor === Computation) return value;
  throw hooks.errorFor({ kind: "result", of, value });
}

export function returnStep(_top: Segment, _room: number, value: unknown): unknown {
  return value;
}

export function throwStep(_top: Segment, _room: number, error: unknown): never {
  throw error;
}

export type Callback = (value: unknown) => unknown;

/*
 * bind    pure(v).flatMap(f)  →  f(v)
 *
 * This is the pattern of every step that has something left to do. It runs its source. If that gives a value, it goes
 * on. If that suspends, it saves the rest as a frame, to which the trampoline later gives the value.
 */
export function flatMapStep(top: Segment, room: number, source: Computation, f: Callback): unknown {
  const value = execute(top, room, source);
  if (isSuspended(value)) return save(top, new Frame(resumeFlatMap, f));
  return execute(top, room, resultOf("flatMap", f(value)));
}

export function resumeFlatMap(top: Segment, room: number, { a: f }: Frame, value: unknown): unknown {
  return execute(top, room, resultOf("flatMap", f(value)));
}

export function mapStep(top: Segment, room: number, source: Computation, f: Callback): unknown {
  const value = execute(top, room, source);
  return isSuspended(value) ? save(top, new Frame(resumeMap, f)) : f(value);
}

export function resumeMap(_top: Segment, _room: number, { a: f }: Frame, value: unknown): unknown {
  return f(value);
}
