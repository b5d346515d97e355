import type { Computation, Operand } from "../machine/computation.js";
import { askedBy } from "../machine/delegation.js";
import type { Signal } from "../machine/frames.js";
import { isSend } from "../machine/send.js";
import { functionName, ReplayError } from "./errors.js";
import { listToArray, type List } from "./list.js";
import { advance, startGenerator, type Body } from "./native.js";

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
      if (!result.done && looksAlike(asked, askedBy(result.value))) continue;
    } catch (error) {
      cause = error;
    }
    throw new ReplayError(
      `The generator ${functionName(body)} diverged on replay. It must be deterministic. Or use the compiler.`,
      { cause },
    );
  }
  return generator;
}

/** A replay makes its objects and closures anew, so only operations, primitives, code and short arrays are compared. */
function looksAlike(first: Operand, second: Operand, levels = 2): boolean {
  if (Object.is(first, second)) return true;
  if (typeof first !== typeof second || !first || !second) return false;
  if (levels === 2) {
    const alike = (key: "step" | "a" | "b" | "c"): boolean => looksAlike(first[key], second[key], 1);
    return (
      (!isSend(first) || first.a === second.a) && alike("step") && alike("a") && alike("b") && alike("c")
    );
  }
  if (typeof first !== "object") return String(first) === String(second);
  if (levels === 0 || !Array.isArray(first)) return true;
  return (
    first.length === second.length && first.slice(0, 8).every((item, i) => looksAlike(item, second[i], 0))
  );
}
