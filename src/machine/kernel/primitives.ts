/*
 * The rules of docs/semantics.md, in their order. `H[m]` is `m` under the prompt of a handler `H`. `K` and `C` are parts
 * of the stack, with a hole. `⟨m⟩` is a running clause of `H`, and `h` is its first argument.
 */
import {
  Computation,
  execute,
  flatMapStep,
  resultOf,
  type Callback,
  type Operand,
  type Step,
} from "./computation.js";
import { splice } from "./frames.js";
import { Controls, type EffectKey, type Handler, type Operation } from "./handlers.js";
import { hooks, type Primitive } from "./hooks.js";
import {
  BOUNDARY,
  CLAUSE,
  findClause,
  freshId,
  LIFT,
  LOCALLY,
  MASK,
  newPrompt,
  promptOf,
  segment,
} from "./segments.js";
import type { ClauseMark, Prompt, Segment } from "./segments.js";
import { beforeCapture, beforeResumption, capture, copyAbove, copyPrompt, Slice } from "./slices.js";
import { isSuspended, save, suspend, SUSPENDED, type Suspended } from "./suspension.js";
import { lookup } from "./targets.js";
import { executeUnder, unwindTo } from "./unwinding.js";

/** install    handle(E, m, …)  →  H[m], with a fresh prompt */
export function handleStep(
  top: Segment,
  room: number,
  handler: Handler,
  m: Computation,
  kept: unknown,
): unknown {
  const prompt = freshPrompt(top, handler, kept);
  const value = executeUnder(prompt, room, m);
  // If the body has suspended, the prompt stays on the stack, and the trampoline comes back to it.
  return isSuspended(value) ? value : exitStep(top, room, prompt, value);
}

export function freshPrompt(top: Segment, handler: Handler, kept: unknown): Prompt {
  return newPrompt(top, hooks.standInFor === null ? handler : hooks.standInFor(handler), kept, freshId());
}

/** exit       H[pure(v)]  →  exit(v), outside the prompt */
export function exitStep(top: Segment, room: number, prompt: Prompt, value: unknown): unknown {
  const { exit } = prompt.subject;
  return exit === undefined ? value : execute(top, room, resultOf("exit", exit(value, prompt.kept)));
}

/**
 * send       H[K[E.op(x)]]  →  H[K[⟨op(h, x)⟩]]
 * return     ⟨pure(v)⟩      →  pure(v)
 *
 * Nothing is captured. The clause runs on top of the send site, under a mark that gives it the handlers outside `H`.
 */
export function sendStep(top: Segment, room: number, operation: Operation, args: unknown[]): unknown {
  const prompt = lookup(top, operation.effect.id);
  if (prompt === null) throw hooks.errorFor({ kind: "unhandled", operation, top });
  const clause = prompt.subject.clauses[operation.index];
  const h = prompt.subject.takesControls ? new Controls(operation, prompt.id) : null;
  const body = resultOfClause(top, operation, h === null ? clause(...args) : clause(h, ...args));
  return executeUnder(segment(CLAUSE, top, operation, h), room, body);
}

/** abort      H[K[⟨C[h.abort(r)]⟩]]  →  pure(r), after the finalizers in C and K */
export function abortStep(top: Segment, room: number, h: Controls, result: unknown): Suspended {
  return unwindTo(top, room, ownPrompt(top, h, "abort"), result);
}

/**
 * control    H[K[⟨C[h.control(f)]⟩]]   →  f(v => H[K[⟨C[pure(v)]⟩]])
 * control0   H[K[⟨C[h.control0(f)]⟩]]  →  f(v => K[⟨C[pure(v)]⟩])
 *
 * Both lift the stack off, down to and including the prompt. They differ only in what `reinstall` puts back.
 */
export function controlStep(
  top: Segment,
  room: number,
  h: Controls,
  f: Callback,
  keepsPrompt: boolean,
): unknown {
  const prompt = ownPrompt(top, h, keepsPrompt ? "control" : "control0");
  const detour = beforeCapture(top, prompt);
  if (detour !== undefined) {
    const again = new Computation(controlStep, h, f, keepsPrompt);
    return execute(top, room, new Computation(flatMapStep, detour, () => again));
  }
  const slice = new Slice(prompt, keepsPrompt, h.operation, h, true);
  return captureFor(f, hooks.continuationOf(slice), top, slice);
}

/** Captures `slice`, and has `f(k)` run where its prompt stood. It suspends first, so that the frames are saved. */
export function captureFor(f: unknown, k: unknown, top: Segment, slice: Slice): Suspended {
  const handleSite = slice.prompt.parent;
  capture(top, slice);
  return suspend(handleSite, controlBodyStep, f, k);
}

export function controlBodyStep(handleSite: Segment, room: number, f: Callback, k: unknown): unknown {
  return execute(handleSite, room, resultOf("control", f(k)));
}

/** resume     k(v)  →  the slice again, with `v` in its hole. `step(operand)` is what runs there. */
export function resumeStep(
  base: Segment,
  _room: number,
  slice: Slice,
  step: Step,
  operand: unknown,
): Suspended {
  return reinstall(base, slice, beforeResumption(slice, step), operand);
}

function reinstall(base: Segment, { prompt, keepsPrompt }: Slice, step: Step, operand: unknown): Suspended {
  if (keepsPrompt) return suspend(copyAbove(prompt, copyPrompt(base, prompt)), step, operand);
  // After `control0` there is no prompt, so the frames that sat on it go onto the resumer's own segment.
  suspend(copyAbove(prompt, base), step, operand);
  return prompt.frames === null ? SUSPENDED : save(base, splice(prompt.frames));
}

/** discard    k.discard()  →  the slice again, with an abort in its hole that ends just under it */
export function discardStep(base: Segment, _room: number, slice: Slice): Suspended {
  const boundary = segment(BOUNDARY, base, null, null, freshId());
  return reinstall(boundary, slice, unwindTo, boundary);
}

/** locally    `m` sends to the handlers of the send site. `targetsOf` in segments.ts gives each mark its meaning. */
export function locallyStep(top: Segment, room: number, h: Controls, m: Computation): unknown {
  runningClause(top, h, "locally");
  return execute(segment(LOCALLY, top, h), room, m);
}

/** liftH      `m` sends to `H` and the handlers outside it. */
export function liftStep(top: Segment, room: number, h: Controls, m: Computation): unknown {
  if (promptOf(runningClause(top, h, "liftH")) === null) throw deadClause(h, "liftH", false);
  return execute(segment(LIFT, top, h), room, m);
}

/** mask       `m` skips the innermost handler of `effect`. */
export function maskStep(top: Segment, room: number, effect: EffectKey, m: Computation): unknown {
  return execute(segment(MASK, top, effect), room, m);
}

/** get, set   The value is in the prompt, so a capture saves it, and each resumption starts from what was saved. */
export function getStep(top: Segment, _room: number, h: Controls): unknown {
  return ownPrompt(top, h, "get").kept;
}

export function setStep(top: Segment, _room: number, h: Controls, value: unknown): void {
  ownPrompt(top, h, "set").kept = value;
}

/** Another handler has another answer type, so the primitives that touch the prompt insist on their own. */
function ownPrompt(top: Segment, h: Controls, primitive: Primitive): Prompt {
  const prompt = promptOf(runningClause(top, h, primitive));
  if (prompt === null || prompt.id !== h.promptId) throw deadClause(h, primitive, false);
  return prompt;
}

function runningClause(top: Segment, h: Controls, primitive: Primitive): ClauseMark {
  const clause = findClause(top, h);
  if (clause === null) throw deadClause(h, primitive, true);
  return clause;
}

function deadClause(h: Controls, primitive: Primitive, hasEnded: boolean): unknown {
  return hooks.errorFor({ kind: "deadClause", h, primitive, hasEnded });
}

export function resultOfClause(top: Segment, operation: Operation, value: Operand): Computation {
  if (value?.constructor === Computation) return value;
  throw hooks.errorFor({ kind: "clauseResult", operation, top, value });
}
