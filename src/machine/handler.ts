import { execute, requireEff, type Computation, type Operand } from "./computation.js";
import { freshId, MASK, PROMPT, segment, type Prompt, type Segment } from "./segments.js";
import { isSuspended } from "./suspension.js";

/** The identity of an effect. */
export interface EffectKey {
  readonly id: number;
  readonly name: string;
}

export interface Operation {
  readonly effect: EffectKey;
  readonly name: string;
  /** Where a handler keeps the clause for it. */
  readonly index: number;
}

export type Clause = (...args: Operand[]) => unknown;

export interface Handler {
  readonly effect: EffectKey;
  readonly clauses: readonly Clause[];
  /** False for `interpret`, whose clauses get no `h`. */
  readonly takesControls: boolean;
  readonly exit: ((value: unknown, kept: unknown) => unknown) | null;
}

export function handleStep(
  top: Segment,
  room: number,
  handler: Handler,
  body: Computation,
  initial: unknown,
): unknown {
  const prompt = segment(PROMPT, top, handler, initial, freshId());
  const value = execute(prompt, room, body);
  return isSuspended(value) ? value : leavePrompt(top, room, prompt, value);
}

/** The body of `prompt` has returned `value`. The exit handler runs outside the prompt. */
export function leavePrompt(top: Segment, room: number, prompt: Prompt, value: unknown): unknown {
  const { exit } = prompt.subject;
  if (exit === null) return value;
  return execute(top, room, requireEff(exit(value, prompt.kept), "The result of an exit handler"));
}

export function maskStep(top: Segment, room: number, effect: EffectKey, body: Computation): unknown {
  return execute(segment(MASK, top, effect), room, body);
}
