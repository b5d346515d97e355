import { Delegation, type Computation } from "../machine/computation.js";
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
    let result;
    try {
      result = advance(generator, value, signal);
    } catch (cause) {
      throw diverged(body, "threw", { cause });
    }
    const askedAgain: Computation | null = result instanceof Delegation ? result.value : null;
    if (result.done) throw diverged(body, "finished early");
    if (!looksAlike(asked, askedAgain)) throw diverged(body, "yielded something else");
  }
  return generator;
}

function looksAlike(first: Computation | null, second: Computation | null): boolean {
  if (first === null || second === null) return first === second;
  return (
    operandsAlike(first.step, second.step, 0) &&
    (isSend(first) ? first.a === second.a : operandsAlike(first.a, second.a, 1)) &&
    operandsAlike(first.b, second.b, 1) &&
    operandsAlike(first.c, second.c, 1)
  );
}

const MAX_ITEMS_COMPARED = 8;

/** A replay makes its objects and closures anew, so only primitives, code and short arrays can be compared. */
function operandsAlike(first: unknown, second: unknown, arrayDepth: number): boolean {
  if (Object.is(first, second)) return true;
  if (typeof first === "function") return typeof second === "function" && String(first) === String(second);
  if (typeof first === "symbol") return typeof second === "symbol";
  if (typeof first !== "object" || typeof second !== "object" || first === null || second === null)
    return false;
  if (arrayDepth === 0 || !Array.isArray(first) || !Array.isArray(second)) return true;
  return (
    first.length === second.length &&
    first.slice(0, MAX_ITEMS_COMPARED).every((item, i) => operandsAlike(item, second[i], arrayDepth - 1))
  );
}

function diverged(body: Body, how: string, options?: ErrorOptions): ReplayError {
  return new ReplayError(
    `When it was replayed, the generator ${functionName(body)} ${how}. Under { replay: true } a body must be ` +
      "deterministic and have no side effects but its yields. Move them into operations, or compile it.",
    options,
  );
}
