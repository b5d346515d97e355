import {
  effect,
  handle,
  isHandled,
  lazy,
  UnhandledOperationError,
  type Continuation,
  type Eff,
  type Effect,
  type Without,
} from "../core/index.js";
import { definitionOf } from "../core/effect.js";
import { withRow } from "../effects/support/retyped.js";
import { badArgument, check, notMadeHere } from "../machine/diagnostics/checks.js";

declare const answer: unique symbol;

/** A first-class prompt whose `reset` gives an `R`. In a row it says that a `reset` is needed. */
export interface Prompt<in out R, Name extends string = "Prompt"> extends Effect<Name> {
  /** Only types live here. */
  readonly [answer]: (answer: R) => R;
}

/** A continuation whose rows are left to the signatures below. */
type Captured<R> = Continuation<unknown, R>;

type Capturing<R> = <B>(body: (k: Captured<R>) => Eff<R, unknown>) => Eff<B>;

/** What a prompt is made of. Each operator has an operation of its name, which is what a trace shows. */
interface Operations<R> extends Effect {
  shift: Capturing<R>;
  shift0: Capturing<R>;
  control: Capturing<R>;
  control0: Capturing<R>;
  callCC: Capturing<R>;
  /** A jump of `callCC` from outside its body. */
  jump: Capturing<R>;
  abort(value: R): Eff<never>;
}

const OPERATIONS = ["shift", "shift0", "control", "control0", "callCC", "jump", "abort"] as const;

const effectsOfPrompts = new WeakSet<object>();

export function isEffectOfPrompt(definition: object): boolean {
  return effectsOfPrompts.has(definition);
}

const prompts = new WeakMap<object, unknown>();

/** A prompt that is different from all others. `name` serves messages, and keeps prompts apart in rows. */
export function newPrompt<R = unknown, const Name extends string = "Prompt">(name?: Name): Prompt<R, Name>;
export function newPrompt(name = "Prompt"): object {
  const prompt = { name };
  const operations = effect<Operations<unknown>>(name, OPERATIONS);
  prompts.set(prompt, operations);
  effectsOfPrompts.add(definitionOf(operations, "newPrompt"));
  return prompt;
}

export function operationsOf<R>(prompt: Prompt<R, string>): Operations<R> {
  const operations = prompts.get(prompt);
  if (operations === undefined)
    throw notMadeHere(badArgument("The first argument", "a prompt from newPrompt()", prompt), prompt, [
      "name",
    ]);
  // The map cannot say that each prompt's operations have that prompt's answer type.
  return operations as Operations<R>;
}

/** The machine's own error would name operations that the user never wrote. */
export function needingReset<R, A>(prompt: Prompt<R, string>, send: Eff<A>): Eff<A> {
  return isHandled(operationsOf(prompt)).flatMap((hasReset) => {
    if (hasReset) return send;
    throw new UnhandledOperationError(
      `There is no reset for ${Reflect.get(prompt, "name")} here. Put reset(prompt, …) around it.`,
    );
  });
}

/** Delimits the operators of `prompt` in `body`. */
export function reset<R, Name extends string, E>(
  prompt: Prompt<R, Name>,
  body: Eff<NoInfer<R>, E>,
): Eff<R, Without<E, Prompt<R, Name>>> {
  return withRow(
    handle(operationsOf(prompt), withRow<R>(body), {
      shift: (h, f) => h.control(f),
      shift0: (h, f) => h.control(f),
      control: (h, f) => h.control0(f),
      control0: (h, f) => h.control0(f),
      callCC: (h, f) => h.control(f),
      jump: (h, f) => h.control(f),
      abort: (h, value) => h.abort(value),
    }),
  );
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

function capture(operation: "shift" | "shift0" | "control" | "control0", isBodyDelimited: boolean): never {
  const operator = (
    prompt: Prompt<unknown, string>,
    body: (k: Captured<unknown>) => Eff<unknown, unknown>,
  ): Eff<unknown> => {
    check(typeof body === "function", "The second argument", "a function of k", body);
    const send = operationsOf(prompt)[operation](
      isBodyDelimited
        ? (k) =>
            reset(
              prompt,
              lazy(() => body(k)),
            )
        : body,
    );
    return needingReset(prompt, send);
  };
  // One untyped function stands for all four signatures.
  return operator as never;
}

/** Captures up to the nearest `reset`. `k` carries a `reset`, and `body` runs under one. */
export const shift: Capture<true> = /* @__PURE__ */ capture("shift", true);
/** `k` carries a `reset`; `body` runs without. This is a clause's `h.control`. */
export const shift0: Capture<true> = /* @__PURE__ */ capture("shift0", false);
/** `k` carries no `reset`; `body` runs under one. */
export const control: Capture<false> = /* @__PURE__ */ capture("control", true);
/** `k` carries no `reset`, and `body` runs without. This is a clause's `h.control0`. */
export const control0: Capture<false> = /* @__PURE__ */ capture("control0", false);

/** Unwinds to the nearest `reset`, running finalizers, and makes it give `value`. */
export function abort<R, Name extends string>(
  prompt: Prompt<R, Name>,
  value: NoInfer<R>,
): Eff<never, Prompt<R, Name>> {
  return needingReset(prompt, operationsOf(prompt).abort(value));
}
