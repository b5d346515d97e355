// What the driver of native generators reports. A `body` of `null` is a generator object under a compiled `yield*`.
import { Computation, type Operand } from "../machine/computation.js";
import { isShapedLikeEff } from "../machine/copies.js";
import { notAnEff } from "../machine/errors.js";
import { THROW, type Signal } from "../machine/frames.js";
import type { Segment } from "../machine/segments.js";
import { BareYieldError, functionName, OneShotError } from "./errors.js";
import type { Body } from "./native.js";
import { COMPILED_NAME, resumeCompiled } from "./stepping.js";

/** True on `globalThis` once a loader or any compiled code has been loaded. */
const COMPILER_IS_LOADED = Symbol.for("eff-vm.compiler");
/** On a `function*` that the compiler left alone: the place and the reason. */
const REFUSAL = Symbol.for("eff-vm.refusal");

const ALTERNATIVES = "Or run with { replay: true }, or write it with flatMap.";

export function badYield(body: { name: string } | null): BareYieldError {
  const generator = body
    ? `The generator ${functionName(body)}`
    : "An iterable that compiled code ran by yield*";
  return new BareYieldError(`${generator} has a bare yield. Use yield* with an Eff.`);
}

/** A `yield*` of another copy's Eff yields that copy's delegation or, in the first release, the Eff itself. */
export function unusableYield(body: Body | null, yielded: Operand): TypeError {
  const operand = yielded?.computation ?? yielded;
  const isOfAnotherCopy = isShapedLikeEff(operand) && !(operand instanceof Computation);
  return isOfAnotherCopy ? notAnEff(operand, "The operand of yield*") : badYield(body);
}

/** `top` is where the generator stood, and `value` and `signal` are what the second resumption brought. */
export function oneShot(body: Body | null, top: Segment, value: unknown, signal: Signal): OneShotError {
  if (signal === THROW && value instanceof OneShotError) return value;
  const message = body
    ? `The generator ${functionName(body)} was resumed twice, and is not compiled: ${whyAndFix(body)} ${ALTERNATIVES}`
    : `A generator${underCaller(top)} was resumed twice, and is not compiled: compiled code ran it as a native ` +
      "generator object, as in yield* helper(). Wrap that function* in fn where it is written. " +
      "Or write it with flatMap: { replay: true } cannot rebuild a generator object.";
  return new OneShotError(message, signal === THROW ? { cause: value } : undefined);
}

function whyAndFix(body: Body): string {
  const refusal: unknown = Reflect.get(body, REFUSAL);
  if (typeof refusal === "string") {
    return `the compiler left it alone. ${refusal.replace(/\.?$/, ".")} Change that, and it will be compiled.`;
  }
  if (Reflect.get(globalThis, COMPILER_IS_LOADED) === true) {
    return (
      "the compiler did not see this function* where it is given to gen or fn. It came from another file, or " +
      "through a parameter or a property. Wrap it in fn where it is written."
    );
  }
  return (
    "no compiler is loaded. Start the program with `npx eff-vm run FILE` or `node --import eff-vm/register FILE`, " +
    "or add eff-vm/plugin to your bundler."
  );
}

/** A tail call leaves no frame, so this is the nearest function that waits, which need not hold the `yield*`. */
function underCaller({ frames }: Segment): string {
  const step: Operand = frames?.resume === resumeCompiled ? frames.a : null;
  const name = step?.name.replace(COMPILED_NAME, "");
  // The compiler names an anonymous body after the function that it was given to.
  return name && name !== "gen" && name !== "fn" ? ` running under ${name}` : "";
}
