/*
 * The machine's terms:
 *
 *   computation  a delayed call of a step; every `Eff` is one                    (this file)
 *   frame        what is left to do once a computation has given its value       (frames.ts)
 *   segment      a mark, such as a prompt, with the frames that sit on it        (segments.ts)
 *   targets      which prompt serves each effect                                 (targets.ts)
 *   suspension   leaving the JavaScript stack for the loop                       (suspension.ts)
 */
import type { Eff, row } from "./eff.js";
import { notAnEff, requireFunction } from "./errors.js";
import { Frame } from "./frames.js";
import type { Segment } from "./segments.js";
import { MAX_NESTING, save, suspend, SUSPENDED } from "./suspension.js";

// Steps of all types share one record, so that the engine sees one shape. Each step types its own operands.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Operand = any;

/**
 * Runs on the segment `top`, `nesting` calls away from the loop. It gives a value, throws, or gives
 * `SUSPENDED`: see Note [Frames are saved late].
 */
export type Step = (top: Segment, nesting: number, a: Operand, b: Operand, c: Operand) => unknown;

/** As an `Eff<never>` it passes for any `Eff`: the signatures in core/ say which one it is. */
export class Computation implements Eff<never> {
  declare readonly [row]: never;

  constructor(
    readonly step: Step,
    readonly a?: unknown,
    readonly b?: unknown,
    readonly c?: unknown,
  ) {}

  map(f: (value: never) => unknown): Computation {
    return new Computation(mapStep, this, requireFunction(f, "map"));
  }

  flatMap(f: (value: never) => unknown): Computation {
    return new Computation(flatMapStep, this, requireFunction(f, "flatMap"));
  }

  [Symbol.iterator](): Operand {
    return new Delegation(this);
  }
}

/** The iterator behind a native `yield*`: it yields once, then returns the answer. It is its own result. */
export class Delegation {
  done = false;
  private asked = false;

  constructor(public value: Operand) {}

  next(answer: unknown): this {
    if (this.asked) {
      this.done = true;
      this.value = answer;
    }
    this.asked = true;
    return this;
  }

  throw(error: unknown): never {
    throw error;
  }
}

/** Checks what a user gave as an `Eff`. `what` names it in the error. */
export function requireEff(m: unknown, what: string): Computation {
  if (m instanceof Computation) return m;
  throw notAnEff(m, what);
}

/** Runs `m` on the JavaScript stack while there is room, and from the loop when there is none. */
export function execute(top: Segment, nesting: number, m: Computation): unknown {
  return nesting < MAX_NESTING ? m.step(top, nesting + 1, m.a, m.b, m.c) : suspend(top, m);
}

export function returnStep(_top: Segment, _nesting: number, value: unknown): unknown {
  return value;
}

export function throwStep(_top: Segment, _nesting: number, error: unknown): never {
  throw error;
}

/** Runs the computation that `make(argument)` gives. */
export function applyStep(
  top: Segment,
  nesting: number,
  make: (argument: unknown) => unknown,
  argument: unknown,
  what: string,
): unknown {
  return execute(top, nesting, requireEff(make(argument), what));
}

type Callback = (value: unknown) => unknown;
const FLAT_MAP_RESULT = "The result of flatMap's function";

function mapStep(top: Segment, nesting: number, source: Computation, f: Callback): unknown {
  const value = execute(top, nesting, source);
  return value === SUSPENDED ? save(top, new Frame(resumeMap, f)) : f(value);
}

function resumeMap(_top: Segment, _nesting: number, { a: f }: Frame, value: unknown): unknown {
  return f(value);
}

function flatMapStep(top: Segment, nesting: number, source: Computation, f: Callback): unknown {
  const value = execute(top, nesting, source);
  if (value === SUSPENDED) return save(top, new Frame(resumeFlatMap, f));
  return execute(top, nesting, requireEff(f(value), FLAT_MAP_RESULT));
}

function resumeFlatMap(top: Segment, nesting: number, { a: f }: Frame, value: unknown): unknown {
  return execute(top, nesting, requireEff(f(value), FLAT_MAP_RESULT));
}
