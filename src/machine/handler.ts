import { execute, requireEff, type Computation, type Operand } from "./computation.js";
import { finishInPlace, mayLoopInPlace } from "./loop.js";
import { freshId, MASK, newPrompt, segment, type Prompt, type Segment } from "./segments.js";
import { stepping } from "./stepping.js";
import { isSuspended } from "./suspension.js";
import { throughMark } from "./trail.js";

/** The identity of an effect. */
export interface EffectKey {
  readonly id: number;
  readonly name: string;
  /** The program never wrote it, so errors and traces leave it out. */
  isInternal?: boolean;
}

export interface Operation {
  readonly effect: EffectKey;
  readonly name: string;
  /** Where a handler keeps the clause for it. */
  readonly index: number;
}

export type Clause = (...args: Operand[]) => unknown;

/** A clause as the compiler writes it again: see Note [Kinds of clause] in clauses.ts. `a`, `b` and `c` are its arguments. */
export type DirectClause = (
  top: Segment,
  room: number,
  a: unknown,
  b: unknown,
  c: unknown,
  prompt: Prompt,
  operation: Operation,
) => unknown;

export interface Handler {
  readonly effect: EffectKey;
  readonly clauses: readonly Clause[];
  readonly directClauses: readonly (DirectClause | null)[];
  /** False for `interpret`, whose clauses get no `h`. */
  readonly takesControls: boolean;
  readonly exit: ((value: unknown, kept: unknown) => unknown) | undefined;
  /** From the compiler: JSON that has the position of each clause. */
  readonly places: string | undefined;
}

export function handleStep(
  top: Segment,
  room: number,
  handler: Handler,
  body: Computation,
  initial: unknown,
): unknown {
  const prompt = newPrompt(
    top,
    stepping.standIn === null ? handler : stepping.standIn(handler),
    initial,
    freshId(),
  );
  let value;
  try {
    value = execute(prompt, room, body);
  } catch (error) {
    throw throughMark(error, prompt);
  }
  if (!isSuspended(value)) return leavePrompt(top, room, prompt, value);
  return mayLoopInPlace(room) ? finishInPlace(top, room, prompt, prompt, value) : value;
}

/** The body of `prompt` has returned `value`. The exit handler runs outside the prompt. */
export function leavePrompt(top: Segment, room: number, prompt: Prompt, value: unknown): unknown {
  const { exit } = prompt.subject;
  if (exit === undefined) return value;
  return execute(top, room, requireEff(exit(value, prompt.kept), "The result of an exit handler"));
}

export function maskStep(top: Segment, room: number, effect: EffectKey, body: Computation): unknown {
  return execute(segment(MASK, top, effect), room, body);
}
