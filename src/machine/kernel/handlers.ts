import type { Operand } from "./computation.js";

/** The identity of an effect. */
export interface EffectKey {
  readonly id: number;
}

export interface Operation {
  readonly effect: EffectKey;
  /** Where a handler keeps the clause for it. */
  readonly index: number;
}

export type Clause = (...args: Operand[]) => unknown;

export interface Handler {
  readonly effect: EffectKey;
  readonly clauses: readonly Clause[];
  /** False for `interpret`, whose clauses get no `h`. */
  readonly takesControls: boolean;
  readonly exit: ((value: unknown, kept: unknown) => unknown) | undefined;
}

/** The `h` of one run of a clause. It holds no stack: a primitive finds the clause's mark by this identity. */
export class Controls {
  /** The clause only passes its operation on, so the next handler's `locally` goes back past it. */
  declare isTransparent?: boolean;

  constructor(
    readonly operation: Operation,
    readonly promptId: number,
  ) {}
}
