/* What compiled code calls: see v1.ts. */
import "../machine/assembly.js";
import { isAboutToDrop } from "../machine/steps.js";
import { resumeCompiled, sourceName, type Saved } from "../machine/compiled-frames.js";
import { Computation, type Operand, type Step } from "../machine/kernel/computation.js";
import { directly, viaLoopStep } from "../machine/diagnostics/stepping.js";
import { continuation } from "../machine/continuation.js";
import { Slice } from "../machine/kernel/slices.js";
import { Frame, guard } from "../machine/kernel/frames.js";
import type { Segment } from "../machine/kernel/segments.js";
import { save as saveFrame, suspend, SUSPENDED, type Suspended } from "../machine/kernel/suspension.js";
import { finalizerStep } from "../machine/kernel/finalizers.js";
import { bareYield as bareYieldIn } from "../native/protocol.js";
import { iterableStep } from "./iterables.js";
import { delegating, isIterating } from "./iterating.js";

export { isSuspended } from "../machine/kernel/suspension.js";
export { claimed, isClaimed } from "../native/marks.js";
export { claimOrIterate } from "./iterating.js";
export { asDefault, mark, markMethods, refused } from "./marking.js";
export { box, withBoxes } from "./boxes.js";
export { reportAtExit } from "./coverage.js";
export { acquire, dispose, disposeAfter } from "./disposal.js";
export { advance, close, enumerate, iterate, restOfItems } from "./cursors.js";

/** A compiled `gen`. */
export function delay(step: Step, a?: unknown, b?: unknown): Computation {
  return new Computation(step, a, b);
}

/** A compiled `fn` whose arguments fit in the operands. */
export function fn(step: Step): (a: unknown, b: unknown, c: unknown) => Computation {
  return (a, b, c) => new Computation(step, a, b, c);
}

/** Any other compiled `fn`. */
export function variadic(step: Step): (...args: unknown[]) => Computation {
  return function (this: unknown, ...args) {
    return new Computation(step, this, args);
  };
}

/** The operand of a `yield*`. `where` is its file, line and column, and a word if it is under or in a `finally`. */
export function toEff(operand: Operand, where?: string): Computation {
  // V8 has to allocate the operand of an `instanceof`, but not this.
  return operand?.constructor === directly.runs ? operand : indirect(operand, where);
}

/** Apart, to keep `toEff` small enough to inline. */
function indirect(operand: unknown, where?: string): Computation {
  const m = asEff(operand);
  return directly.runs === null ? new Computation(viaLoopStep, m, where) : m;
}

function asEff(operand: unknown): Computation {
  return operand instanceof Computation ? operand : new Computation(iterableStep, operand);
}

/** The operand of a `yield*` in a `finally` block. */
export function finalizing(operand: unknown): Computation {
  return new Computation(finalizerStep, asEff(operand));
}

/** The operand of a `yield*` in a copy that native code may be stepping through: see iterating.ts. */
export function toEffUnder(
  top: Segment,
  isInFinalizer: boolean,
  operand: unknown,
  where?: string,
): Computation {
  if (isIterating(top)) return delegating(operand);
  return toEff(isInFinalizer ? finalizing(operand) : operand, where);
}

export function bareYield(step: Step): never {
  throw bareYieldIn(`The generator ${sourceName(step)}`);
}

/** Calls `step` again from the trampoline, when there is no room on the JavaScript stack. */
export function bounce(top: Segment, step: Step, a: unknown, b: unknown, c: unknown): Suspended {
  return suspend(top, step, a, b, c);
}

/** `step` has suspended. */
export function save(top: Segment, step: Step, variables: Saved): Suspended {
  if (variables.at & 1) return saveFrame(top, guard(resumeCompiled, step, variables));
  if (isAboutToDrop(top)) return SUSPENDED;
  return saveFrame(top, new Frame(resumeCompiled, step, variables));
}

/** Calls a method that was looked up before its arguments yielded. */
export function invoke(method: Operand, self: unknown, ...args: unknown[]): unknown {
  return Reflect.apply(method, self, args);
}

/** `f`, or a stand-in whose call fails as that of `f` would have, had it kept the name that the user gave it. */
export function callable(f: unknown, name: string): unknown {
  return typeof f === "function" ? f : standIn(f, name);
}

/** Apart, or each call of `callable` would allocate room for the closure's variable. */
function standIn(f: unknown, name: string): unknown {
  // A body that was given a slice for its `k` has had to make an ordinary call after all.
  if (f instanceof Slice) return continuation(f);
  return function () {
    throw new TypeError(`${name} is not a ${new.target ? "constructor" : "function"}`);
  };
}

/** Converts a computed key now, as JavaScript would, rather than after the next `yield*`. */
export function toKey(key: Operand): PropertyKey {
  return typeof key === "string" ? key : Reflect.ownKeys({ [key]: null })[0];
}

export function restOfObject(source: Operand, taken: PropertyKey[]): object {
  const object = Object(source);
  const skipped = new Set(taken.map(toKey));
  const entries: [PropertyKey, unknown][] = [];
  for (const key of Reflect.ownKeys(object)) {
    if (!skipped.has(key) && Object.prototype.propertyIsEnumerable.call(object, key))
      entries.push([key, object[key]]);
  }
  return Object.fromEntries(entries);
}
