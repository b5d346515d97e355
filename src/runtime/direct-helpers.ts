/* What compiled code calls for the shortcuts, error trails, warnings and debuggers: see v2.ts. Each keeps the name that it was released by. */
import { directly, stepping } from "../machine/diagnostics/stepping.js";
import type { Computation, Operand, Step } from "../machine/kernel/computation.js";
import type { Segment } from "../machine/kernel/segments.js";
import { callableDirectly, DIRECT, type Direct } from "../machine/shortcuts/direct-calls.js";
import { callable, fn, toEff, variadic } from "./helpers.js";

export * from "./helpers.js";
export * from "./retired-helpers.js";
export { replacing, throughFunction as through } from "../machine/diagnostics/trail.js";
export { SUSPENDED } from "../machine/kernel/suspension.js";
export { unwindTo as abort } from "../machine/kernel/unwinding.js";
export { DIRECT, NO_ROUTE, promptFor } from "../machine/shortcuts/direct-calls.js";
export { clauses, control, control0, locally, stepAsClause } from "../machine/shortcuts/direct-clauses.js";
export { runOrForward as finishClause } from "../machine/shortcuts/forwarding.js";
export { handOut } from "../machine/shortcuts/handing-out.js";
export { lateFn, lateMethod, lateRouteOf } from "../machine/shortcuts/late-routes.js";
export { controlWithSlice as controlStep, isSlice } from "../machine/shortcuts/passing-slices.js";
export { controlOnce, controlOnceWithSlice as controlStepOnce } from "../machine/shortcuts/resuming-once.js";
export { resumeWithValue as resume } from "../machine/shortcuts/returning-in-place.js";
export { bindingFn, bound } from "./bound-steps.js";
export { refresh, view, viewed } from "./box-views.js";
export { dropped, droppedGenerator, handedOver } from "./dropping.js";
export { passError } from "./raising.js";
export { madeHere, saveWatched, watchReruns } from "./sharing.js";

/** A `finally` block begins. */
export function enterFinally(where: string): void {
  stepping.onFinally?.(where);
}

/** Unlike `invoke`, it adds no frame to a stack trace. */
export const apply: typeof Reflect.apply = Reflect.apply;

/** A compiled `fn` that sites may call directly. */
export function directFn(step: Step): (a: unknown, b: unknown, c: unknown) => Computation {
  return callableDirectly(fn(step), step, null);
}

/** A compiled `fn` that uses `this`. Only a site that passes its receiver may call it directly. */
export function directMethod(step: Step): (...args: unknown[]) => Computation {
  return callableDirectly(variadic(step), null, null, step);
}

/** Like `callable`, but gives the compiled copy of a marked generator function. A `yield*` has to run the result of the call. */
export function callableCopy(f: Operand, name: string): unknown {
  if (typeof f !== "function") return callable(f, name);
  const direct: Direct | undefined = f[DIRECT];
  return direct?.of === f ? (direct?.copy ?? f) : f;
}

/** A site that has no room is about to call a step, which will suspend at once. */
export function announce(where: string | undefined): void {
  if (directly.runs === null) stepping.where = where;
}

/**
 * A small function's call of itself. V8 inlines no function straight into itself, but it does by way of another. Until
 * then this one takes JavaScript stack too, so every third call pays for it.
 */
export function recur(
  top: Segment,
  room: number,
  a: unknown,
  b: unknown,
  c: unknown,
  step: Step,
  where?: string,
): unknown {
  if (room === 0) announce(where);
  return step(top, room - (room & (room >> 1) & 1), a, b, c);
}

/** `yield* self.name(...args)`, where `f` is the method. */
export function runMethod(
  top: Segment,
  room: number,
  f: unknown,
  name: string,
  self: unknown,
  args: unknown[],
  where?: string,
): unknown {
  const method: Operand = callable(f, name);
  const { step, a, b, c } = toEff(Reflect.apply(method, self, args), where);
  return step(top, room, a, b, c);
}
