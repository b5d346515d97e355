/* The `k` by which a program holds a slice. */
import { INSPECT } from "../support/inspect.js";
import { badArgument, requireEff } from "./diagnostics/checks.js";
import { operationName } from "./diagnostics/errors.js";
import { Computation, execute, returnStep, throwStep, type Step } from "./kernel/computation.js";
import { Controls } from "./kernel/handlers.js";
import { discardStep } from "./kernel/primitives.js";
import { CLAUSE, segment } from "./kernel/segments.js";
import type { Slice } from "./kernel/slices.js";
import { resumeStep } from "./steps.js";

export interface Continuation {
  (value: unknown): Computation;
  continueWith(m: unknown): Computation;
  throw(error: unknown): Computation;
  discard(): Computation;
}

export function continuation(slice: Slice): Continuation {
  const k = (value: unknown): Computation => resumption(slice, value);
  k.continueWith = continueWith;
  k.throw = throwInto;
  k.discard = discard;
  k.toString = k[INSPECT] = print;
  return k;
}

/** Apart from `k`, in which V8 would have to load and check each of these names. */
export function resumption(slice: Slice, value: unknown): Computation {
  return new Computation(resumeStep, slice, returnStep, value);
}

/** The methods are shared, not closures, to keep a capture cheap. They get the slice back by calling `k`. */
export function sliceOf(k: unknown, method: string): Slice {
  if (typeof k !== "function") throw badArgument(`The k of k.${method}(x)`, "a continuation", k);
  const { a: slice } = k(undefined);
  return slice;
}

/** The slice of a `k` that a program has given. Any other function is refused without being called. */
export function requireContinuation(k: unknown, what: string): Slice {
  if (typeof k === "function" && "continueWith" in k && k.continueWith === continueWith)
    return sliceOf(k, "continueWith");
  throw badArgument(what, "a continuation, such as the k of h.control", k);
}

function print(this: unknown): string {
  return `Continuation(after ${operationName(sliceOf(this, "toString").operation)})`;
}

function continueWith(this: unknown, m: unknown): Computation {
  const slice = sliceOf(this, "continueWith");
  return new Computation(
    resumeStep,
    slice,
    atSendSite(slice),
    requireEff(m, "The argument of k.continueWith"),
  );
}

/** The step that runs a computation in the hole of `slice`, with the handlers of the site that sent the operation. */
export function atSendSite(slice: Slice): Step {
  const h = slice.h ?? new Controls(slice.operation, slice.prompt.id);
  // `h` is alive in `m`, so the clause gets its mark now if it went without.
  return (top, room, m) =>
    execute(slice.hasClauseMark ? top : segment(CLAUSE, top, h.operation, h), room, h.locally(m));
}

function throwInto(this: unknown, error: unknown): Computation {
  return new Computation(resumeStep, sliceOf(this, "throw"), throwStep, error);
}

function discard(this: unknown): Computation {
  // A finalizer may abort to a handler in the slice, whose result then arrives here.
  return new Computation(discardStep, sliceOf(this, "discard")).map(() => undefined);
}
