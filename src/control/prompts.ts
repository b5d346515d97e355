import {
  effect,
  handle,
  pure,
  type Continuation,
  type Eff,
  type Effect,
  type Without,
} from "../core/index.js";
import { definitionOf } from "../core/effect.js";
import { badArgument, notMadeHere, requireEff } from "../machine/diagnostics/checks.js";
import type { Operand } from "../machine/kernel/computation.js";
import type { Handler } from "../machine/kernel/handlers.js";
import { afterCapture, needingReset, underResets } from "./resets.js";

declare const answer: unique symbol;

/** A first-class prompt whose `reset` gives an `R`. In a row it says that a `reset` is needed. */
export interface Prompt<in out R, Name extends string = "Prompt"> extends Effect<Name> {
  /** Only types live here. */
  readonly [answer]: (answer: R) => R;
}

/** A continuation whose types are left to the signatures below. */
type Captured = Continuation<unknown, unknown>;

type Capturing = <B>(body: (k: Captured) => Eff<unknown>) => Eff<B>;

/** Each operator has an operation of its name, which is what a trace shows. */
interface Operations extends Effect {
  shift: Capturing;
  shift0: Capturing;
  control: Capturing;
  control0: Capturing;
  callCC: Capturing;
  /** A jump of `callCC` from outside its body. */
  jump: Capturing;
  abort(value: unknown): Eff<never>;
}

/** What a prompt is made of. */
export interface Parts {
  readonly operations: Operations;
  /** It serves all the resets of the prompt. */
  readonly handler: Handler;
}

const OPERATIONS = ["shift", "shift0", "control", "control0", "callCC", "jump", "abort"] as const;

const effectsOfPrompts = new WeakSet<object>();

export function isEffectOfPrompt(definition: object): boolean {
  return effectsOfPrompts.has(definition);
}

const PARTS = Symbol();

/** A prompt that is different from all others. `name` serves messages, and keeps prompts apart in rows. */
export function newPrompt<R = unknown, const Name extends string = "Prompt">(name?: Name): Prompt<R, Name>;
export function newPrompt(name = "Prompt"): object {
  const operations = effect<Operations>(name, OPERATIONS);
  effectsOfPrompts.add(definitionOf(operations, "newPrompt"));
  const parts: Parts = { operations, handler: handlerOf(operations) };
  return Object.defineProperty({ name }, PARTS, { value: parts });
}

function handlerOf(operations: Operations): Handler {
  const handled = handle(operations, pure<unknown>(null), {
    shift: (h, f) => h.control(f),
    shift0: (h, f) => h.control(f),
    control: (h, f) => h.control0(f),
    control0: (h, f) => h.control0(f),
    callCC: (h, f) => h.control(f),
    jump: (h, f) => h.control(f),
    abort: (h, value) => h.abort(value),
  });
  // The first operand of a `handle` is its handler.
  return requireEff(handled, "A reset").a;
}

/** `operator` names the caller, for the error. */
export function partsOf(prompt: Operand, operator: string): Parts {
  const parts: Parts | undefined = prompt?.[PARTS];
  if (parts !== undefined) return parts;
  const problem = badArgument(`The first argument of ${operator}`, "a prompt from newPrompt()", prompt);
  // A function has a name too, but is no prompt of any copy.
  throw typeof prompt === "function" ? problem : notMadeHere(problem, prompt, ["name"]);
}

/** Delimits the operators of `prompt` in `body`. */
export function reset<R, Name extends string, E>(
  prompt: Prompt<R, Name>,
  body: Eff<NoInfer<R>, E>,
): Eff<R, Without<E, Prompt<R, Name>>> {
  return underResets(partsOf(prompt, "reset").handler, 1, requireEff(body, "The body of reset"));
}

/**
 * The type of the four capturing operators. `B` is the type of the hole. The
 * other effects of `k` are in the row around the operator already.
 */
type Capture<KeepsPrompt> = <B = unknown, R = unknown, Name extends string = "Prompt", E = never>(
  prompt: Prompt<R, Name>,
  body: (
    k: Continuation<B, R, KeepsPrompt extends true ? never : Prompt<R, Name>>,
  ) => Eff<NoInfer<R>, E | Prompt<R, Name>>,
) => Eff<B, E | Prompt<R, Name>>;

/** `added` is the number of resets that the operator puts around its body. */
function captureOperator(operation: "shift" | "shift0" | "control" | "control0", added: 0 | 1): never {
  const operator = (prompt: unknown, body: (k: Captured) => unknown): Eff<unknown> => {
    const { operations, handler } = partsOf(prompt, operation);
    if (typeof body !== "function")
      throw badArgument(`The second argument of ${operation}`, "a function of k", body);
    return needingReset(
      handler,
      operations[operation]((k) => afterCapture(handler, added, body, k)),
    );
  };
  // One untyped function stands for all four signatures.
  return operator as never;
}

/** Captures up to the nearest `reset`. `k` carries a `reset`, and `body` runs under one. */
export const shift: Capture<true> = /* @__PURE__ */ captureOperator("shift", 1);
/** `k` carries a `reset`; `body` runs without. This is a clause's `h.control`. */
export const shift0: Capture<true> = /* @__PURE__ */ captureOperator("shift0", 0);
/** `k` carries no `reset`; `body` runs under one. */
export const control: Capture<false> = /* @__PURE__ */ captureOperator("control", 1);
/** `k` carries no `reset`, and `body` runs without. This is a clause's `h.control0`. */
export const control0: Capture<false> = /* @__PURE__ */ captureOperator("control0", 0);

/** Unwinds to the nearest `reset`, running finalizers, and makes it give `value`. */
export function abort<R, Name extends string>(
  prompt: Prompt<R, Name>,
  value: NoInfer<R>,
): Eff<never, Prompt<R, Name>> {
  const { operations, handler } = partsOf(prompt, "abort");
  return needingReset(handler, operations.abort(value));
}
