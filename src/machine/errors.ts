import type { EffectKey, Operation } from "./handler.js";
import { LOST_TARGETS, type Targets } from "./targets.js";

/** An operation was sent where no handler serves its effect. */
export class UnhandledOperationError extends Error {
  override readonly name = "UnhandledOperationError";
}

/** Something that is not an `Eff` stood where one belongs. */
export class NotAnEffError extends TypeError {
  override readonly name = "NotAnEffError";
}

/** A function of this library was given an argument that it cannot use. */
export class ArgumentError extends TypeError {
  override readonly name = "ArgumentError";
}

/** A clause's `h` was used after the clause had ended, or away from its own handler. */
export class DeadClauseError extends Error {
  override readonly name = "DeadClauseError";
}

/** The stack grew deeper than the run's `maxDepth`. */
export class DepthLimitError extends RangeError {
  override readonly name = "DepthLimitError";
}

export function operationName({ effect, name }: Operation): string {
  return `${effect.name}.${name}`;
}

/** A few words for a value in a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (Object(value) !== value) return String(value);
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  return `${/^[AEIOU]/.test(tag) ? "an" : "a"} ${tag.replace(/\B[A-Z][a-z]/g, " $&").toLowerCase()}`;
}

export function notAnEff(value: unknown, what: string): NotAnEffError {
  const found = describe(value);
  let fix = "Wrap a plain value in pure(…).";
  if (/promise|async/.test(found)) fix = "Wait for a promise with IO.promise(() => …), under runIO.";
  else if (found.includes("generator")) fix = "Wrap the function* in gen(…) or fn(…).";
  else if (typeof value === "function") fix = "Call it, or wrap it in lazy(…).";
  else if (value === undefined) fix = "Is a return missing? For no result, give pure(undefined).";
  return new NotAnEffError(`${what} must be an Eff, but it is ${found}. ${fix}`);
}

export function requireFunction<F>(f: F, user: string): F {
  if (typeof f === "function") return f;
  throw new ArgumentError(`${user} needs a function, but got ${describe(f)}.`);
}

export function detachedMethod(method: string): ArgumentError {
  return new ArgumentError(`${method} was called without its continuation. Write (x) => k.${method}(x).`);
}

const MAX_LISTED_HANDLERS = 12;

export function unhandledOperation(operation: Operation, targets: Targets): UnhandledOperationError {
  const { effect } = operation;
  const served = new Map<EffectKey, boolean>();
  let binding = targets;
  for (; binding.effect !== null && binding.outer !== null; binding = binding.outer) {
    if (!served.has(binding.effect)) served.set(binding.effect, binding.prompt !== null);
  }
  const names = [...served].filter(([, isServed]) => isServed).map(([{ name }]) => name);
  const listed =
    names.slice(0, MAX_LISTED_HANDLERS).join(", ") + (names.length > MAX_LISTED_HANDLERS ? ", …" : "");
  let fix = `Put a handler for ${effect.name} around it; a clause sees only the handlers outside its own.`;
  if (binding === LOST_TARGETS)
    fix = "It was sent by a half-run clause, resumed where its handler or its h is gone.";
  else if (served.has(effect)) fix = "A mask hides its last handler: add a handler or remove the mask.";
  else if (names.includes(effect.name))
    fix = `That ${effect.name} is another effect of the same name: share one.`;
  else if (effect.name === "IO") fix = "Use runIO instead of run.";
  return new UnhandledOperationError(
    `Unhandled operation ${operationName(operation)}. Handlers in scope: ${listed || "none"}. ${fix}`,
  );
}

export function clauseEnded(operation: Operation, primitive: string): DeadClauseError {
  return new DeadClauseError(
    `h.${primitive} was used after its clause for ${operationName(operation)} had ended or been captured. ` +
      "Use h only inside its clause; in the body of a control, use k.",
  );
}

export function clauseRehomed(operation: Operation, primitive: string): DeadClauseError {
  return new DeadClauseError(
    `h.${primitive} was used by a clause for ${operationName(operation)} that was resumed away from its own ` +
      "handler. Capture with control, whose k keeps the handler, or end the clause at the capture.",
  );
}

export function abortLostItsTarget(): DeadClauseError {
  return new DeadClauseError(
    "A finalizer was captured during an abort or a discard, and resumed outside it, so the unwinding has " +
      "nowhere to end. Resume such a continuation inside the handler or the discard that was unwinding.",
  );
}

export function depthLimitReached(maxDepth: number): DepthLimitError {
  return new DepthLimitError(
    `The stack is more than ${maxDepth} calls deep. Look for a recursion with no end, or raise the maxDepth option.`,
  );
}
