/* What compiled code calls for direct calls, direct clauses, error trails and warnings: see v2.ts. */
import { requireFunction } from "../machine/checks.js";
import { captureClause, capturesAtOnce, scopeClause } from "../machine/clauses.js";
import {
  directly,
  requireEff,
  returnStep,
  Computation,
  type Operand,
  type Step,
} from "../machine/computation.js";
import { capture, continuation, Slice } from "../machine/continuation.js";
import { controlWithSlice } from "../machine/controls.js";
import { callableDirectly, type Direct } from "../machine/direct.js";
import type { DirectClause, Operation } from "../machine/handler.js";
import type { Prompt, Segment } from "../machine/segments.js";
import { stepping } from "../machine/stepping.js";
import { promptFor } from "../machine/send.js";
import { suspend } from "../machine/suspension.js";
import { CompiledClauses } from "./compiled-clauses.js";
import { callable, fn, toEff } from "./helpers.js";
import { controlBeforeCapture, mayPutOffCapture } from "./resuming-once.js";

export * from "./helpers.js";
export { finishPlain as finishClause } from "../machine/clauses.js";
export { resume } from "../machine/continuation.js";
export { DIRECT } from "../machine/direct.js";
export { promptFor };
export { SUSPENDED } from "../machine/suspension.js";
export { replacing, throughFunction as through } from "../machine/trail.js";
export { unwindTo as abort } from "../machine/unwinding.js";
export { dropped, droppedGenerator, handedOver } from "./dropping.js";
export { saveWatched } from "./sharing.js";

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

/** If this gives `null`, the site makes an ordinary send. The compiler now writes it out. */
export function clauseFor(prompt: Prompt | null, operation: Operation): DirectClause | null {
  return prompt === null ? null : prompt.subject.directClauses[operation.index];
}

/** The route of no callee at all. */
export const NO_ROUTE: Direct = { of: {}, step: null, operation: null, prompt: null };

/**
 * All that a site has to know to call `f` from `top`. Given `NO_ROUTE`, it makes an ordinary call. The compiler no longer
 * emits this, but published output calls it.
 */
export function route(top: Segment, room: number, f: unknown, direct: Direct | null | undefined): Direct {
  if (direct === undefined || direct === null || direct.of !== f || room <= 1) return NO_ROUTE;
  const { operation } = direct;
  if (operation === null) return direct;
  const prompt = promptFor(top, operation);
  const step = clauseFor(prompt, operation);
  return step === null ? NO_ROUTE : { of: f, step, operation, prompt };
}

export function clauses(
  written: object,
  direct: Record<string, DirectClause>,
  places?: string,
): CompiledClauses {
  return new CompiledClauses(written, direct, places);
}

export function control(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  body: unknown,
): unknown {
  return captureClause(
    top,
    room,
    prompt,
    operation,
    null,
    requireFunction(body, "The argument of h.control"),
    true,
  );
}

export function control0(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  body: unknown,
): unknown {
  return captureClause(
    top,
    room,
    prompt,
    operation,
    null,
    requireFunction(body, "The argument of h.control0"),
    false,
  );
}

/** `control` or `control0`, for the step of a function that takes a slice: see compiler/lowering/resumers.ts. */
export function controlStep(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  body: Step,
  keepsPrompt: boolean,
): unknown {
  return capturesAtOnce(top, room, prompt)
    ? controlWithSlice(top, new Slice(prompt, keepsPrompt, operation, null, false), body, true)
    : captureClause(top, room, prompt, operation, null, fn(body), keepsPrompt);
}

/** `control` for a body that cannot use `k` twice. */
export function controlOnce(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  body: unknown,
): unknown {
  return mayPutOffCapture(top, room, prompt)
    ? controlBeforeCapture(room, prompt, operation, body, false)
    : control(top, room, prompt, operation, body);
}

/** The same, for a step that takes a slice. */
export function controlStepOnce(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  body: Step,
): unknown {
  return mayPutOffCapture(top, room, prompt)
    ? controlBeforeCapture(room, prompt, operation, body, true)
    : controlStep(top, room, prompt, operation, body, true);
}

/** `control` or `control0` with the body `(k) => pure(pack(k))`. `pack` runs no code that could use `k` before it is whole. */
export function handOut(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  pack: (k: unknown) => unknown,
  keepsPrompt: boolean,
): unknown {
  if (!capturesAtOnce(top, room, prompt))
    return captureClause(top, room, prompt, operation, null, giving(pack), keepsPrompt);
  const handleSite = prompt.parent;
  const slice = capture(top, new Slice(prompt, keepsPrompt, operation, null, false));
  return suspend(handleSite, returnStep, pack(continuation(slice)));
}

function giving(pack: (k: unknown) => unknown): (k: unknown) => Computation {
  return (k) => new Computation(returnStep, pack(k));
}

export function isSlice(k: Operand): boolean {
  return k?.constructor === Slice;
}

export function locally(top: Segment, room: number, operation: Operation, m: unknown): unknown {
  return scopeClause(top, room, operation, requireEff(m, "The argument of h.locally"));
}
