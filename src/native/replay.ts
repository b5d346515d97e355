import type { Computation } from "../machine/kernel/computation.js";
import { askedBy } from "../machine/delegation.js";
import type { Signal } from "../machine/kernel/frames.js";
import { isSend } from "../machine/steps.js";
import { ReplayError } from "../machine/diagnostics/errors.js";
import { listToArray, type List } from "../support/list.js";
import { functionName, startGenerator, type Body } from "./bodies.js";
import { advance } from "./protocol.js";

/** What a generator was given, and what it then asked for. */
interface Turn {
  readonly value: unknown;
  readonly signal: Signal;
  readonly asked: Computation | null;
}

export interface Recording {
  readonly call: { readonly body: Body; readonly self: unknown; readonly args: unknown[] | undefined };
  readonly turns: List<Turn>;
}

export function startRecording(body: Body, self: unknown, args: unknown[] | undefined): Recording {
  return { call: { body, self, args }, turns: null };
}

export function record(
  { call, turns }: Recording,
  value: unknown,
  signal: Signal,
  asked: Computation | null,
): Recording {
  return { call, turns: { last: { value, signal, asked }, before: turns } };
}

/** A new generator, brought to the recorded point without running anything that it asks for. */
export function replay({ call: { body, self, args }, turns }: Recording): Generator {
  const generator = startGenerator(body, self, args);
  for (const { value, signal, asked } of listToArray(turns)) {
    let cause;
    try {
      const result = advance(generator, value, signal);
      if (!result.done && isSameRequest(asked, askedBy(result.value))) continue;
    } catch (error) {
      cause = error;
    }
    throw new ReplayError(
      `The generator ${functionName(body)} diverged on replay: it did not ask for what it had the first time. ` +
        "Make it deterministic, with no side effects but its yields, or use the compiler.",
      { cause },
    );
  }
  return generator;
}

/** `null` stands for a bare yield. A send has its operation as its first operand, and that is never made anew. */
function isSameRequest(first: Computation | null, second: Computation | null): boolean {
  if (first === null || second === null) return first === second;
  if (isSend(first) && first.a !== second.a) return false;
  return (["step", "a", "b", "c"] as const).every((field) => isSameOperand(first[field], second[field]));
}

const ITEMS_COMPARED = 8;

/** An array may hold the arguments of a call, so its start is compared. */
function isSameOperand(first: unknown, second: unknown): boolean {
  if (!Array.isArray(first)) return looksAlike(first, second);
  if (!Array.isArray(second) || first.length !== second.length) return false;
  return first.slice(0, ITEMS_COMPARED).every((item, index) => looksAlike(item, second[index]));
}

/** A replay makes its objects, closures and symbols anew. So any two objects pass, and the rest go by their text. */
function looksAlike(first: unknown, second: unknown): boolean {
  if (Object.is(first, second)) return true;
  if (typeof first !== typeof second || !first || !second) return false;
  return typeof first === "object" || String(first) === String(second);
}
