/*
 * The machine's terms:
 *
 *   computation  a delayed call of a step; every `Eff` is one                    (this file)
 *   frame        what is left to do once a computation has given its value       (frames.ts)
 *   segment      a mark, such as a prompt, with the frames that sit on it        (segments.ts)
 *   targets      which prompt serves each effect                                 (targets.ts)
 *   suspension   leaving the JavaScript stack for the loop                       (suspension.ts)
 */
import { INSPECT } from "../support/inspect.js";
import { Delegation } from "./delegation.js";
import type { Eff, row } from "./eff.js";
import { requireFunction } from "./checks.js";
import { notAnEff } from "./errors.js";
import { Frame } from "./frames.js";
import { callOf } from "./printing.js";
import type { Segment } from "./segments.js";
import { isSuspended, save, suspend } from "./suspension.js";

// Steps of all types share one record, so that the engine sees one shape. Each step types its own operands.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Operand = any;

/**
 * Runs on the segment `top`, with `room` for that many more nested calls. It gives a value, throws, or gives
 * `SUSPENDED`: see Note [Frames are saved late].
 */
export type Step = (top: Segment, room: number, a: Operand, b: Operand, c: Operand) => unknown;

/** As an `Eff<never>` it passes for any `Eff`: the signatures in core/ say which one it is. */
export class Computation implements Eff<never> {
  declare readonly [row]: never;

  /** `a`, `b` and `c` are the step's arguments. Whoever takes a computation apart gives them their names. */
  constructor(
    readonly step: Step,
    readonly a?: Operand,
    readonly b?: Operand,
    readonly c?: Operand,
  ) {}

  map(f: (value: never) => unknown): Computation {
    return new Computation(mapStep, this, requireFunction(f, "The argument of map"));
  }

  flatMap(f: (value: never) => unknown): Computation {
    return new Computation(flatMapStep, this, requireFunction(f, "The argument of flatMap"));
  }

  pipe(...functions: ((m: Operand) => unknown)[]): Operand {
    return functions.reduce<unknown>((m, f) => requireFunction(f, "Each argument of pipe")(m), this);
  }

  [Symbol.iterator](): Operand {
    return new Delegation(this);
  }

  toString(): string {
    return `Eff(${callOf(this)})`;
  }

  [INSPECT](): string {
    return `${this}`;
  }
}

/**
 * Compiled code calls steps directly, where a tracer would not see them. So a tracer clears this, which the check of each
 * operand has to load anyway, and every `yield*` then goes by way of the loop and says where it is.
 */
export const directly: { runs: typeof Computation | null } = { runs: Computation };

/** Checks what a user gave as an `Eff`. `what` names it in the error. */
export function requireEff(m: Operand, what: string): Computation {
  // Quicker than `instanceof`, which walks the prototypes.
  if (m?.constructor === Computation) return m;
  throw notAnEff(m, what);
}

const CALLS_PER_STEP = 4;

/** Runs `m` on the JavaScript stack while there is room, and from the loop when there is none. */
export function execute(top: Segment, room: number, { step, a, b, c }: Computation): unknown {
  // Only the parts of the computation go on from here, so that V8 need not allocate it.
  if (room <= CALLS_PER_STEP) return suspend(top, step, a, b, c);
  return step === returnStep ? a : step(top, room - CALLS_PER_STEP, a, b, c);
}

/** `execute` for a step of one operand. */
export function call(top: Segment, room: number, step: Step, a: unknown): unknown {
  return room <= CALLS_PER_STEP
    ? suspend(top, step, a)
    : step(top, room - CALLS_PER_STEP, a, undefined, undefined);
}

export function returnStep(_top: Segment, _room: number, value: unknown): unknown {
  return value;
}

export function throwStep(_top: Segment, _room: number, error: unknown): never {
  throw error;
}

type Callback = (value: unknown) => unknown;
const FLAT_MAP_RESULT = "The result of flatMap's function";

export function mapStep(top: Segment, room: number, source: Computation, f: Callback): unknown {
  const value = execute(top, room, source);
  return isSuspended(value) ? save(top, new Frame(resumeMap, f)) : f(value);
}

export function resumeMap(_top: Segment, _room: number, { a: f }: Frame, value: unknown): unknown {
  return f(value);
}

export function flatMapStep(top: Segment, room: number, source: Computation, f: Callback): unknown {
  for (;;) {
    const value = execute(top, room, source);
    if (isSuspended(value)) return save(top, new Frame(resumeFlatMap, f));
    const next = requireEff(f(value), FLAT_MAP_RESULT);
    // A chain of flatMaps is a loop, and need not climb the JavaScript stack.
    if (next.step !== flatMapStep) return execute(top, room, next);
    ({ a: source, b: f } = next);
  }
}

export function resumeFlatMap(top: Segment, room: number, { a: f }: Frame, value: unknown): unknown {
  return execute(top, room, requireEff(f(value), FLAT_MAP_RESULT));
}
