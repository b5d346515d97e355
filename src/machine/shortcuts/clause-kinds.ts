/*
 * Note [Kinds of clause]
 *
 * Equals: the rules send and return, with the one primitive between them that is all that a clause does.
 * Applies: when a clause is of one of these kinds, none of which could observe the clause's mark:
 *
 *   answering   `pure(x)`, `h.get()`, `h.set(x)`     gives a value at once
 *   aborting    `h.abort(x)`                         `unwindTo`
 *   capturing   `h.control(f)`, `h.control0(f)`      `capturingClause`
 *   scoping     `h.locally(m)`                       `scopingClause`
 *
 * Gains: the mark, and the search for it and for its prompt. Any other clause is a `generalClause`, as in the kernel.
 * The compiler sees the kind in the source: see direct-clauses.ts. Otherwise it is read from what the clause has returned.
 */
import { resumeScope } from "../diagnostics/depth.js";
import { Frame } from "../kernel/frames.js";
import { Computation, execute, returnStep, type Operand } from "../kernel/computation.js";
import { Controls, type Operation } from "../kernel/handlers.js";
import { hooks } from "../kernel/hooks.js";
import {
  abortStep,
  captureFor,
  controlStep,
  getStep,
  resultOfClause,
  setStep,
} from "../kernel/primitives.js";
import { isTransparent, LOCALLY, segment, type Prompt, type Segment } from "../kernel/segments.js";
import { beforeCapture, Slice } from "../kernel/slices.js";
import { isSuspended, save } from "../kernel/suspension.js";
import { executeUnder, unwindTo } from "../kernel/unwinding.js";
import { markHops, wasForwarded, type RoomOrHops } from "./hops.js";
import { clauseMark } from "./reused-marks.js";
import { CLAUSE_KINDS } from "./switches.js";

/** Runs `body`, which a clause with an `h` has returned. It is kept small: see Note [Sends by arity]. */
export function runClause(top: Segment, room: number, prompt: Prompt, h: Controls, body: Operand): unknown {
  const step = CLAUSE_KINDS ? body?.step : null;
  if (step === returnStep) return body.a;
  if (step === getStep || step === setStep) {
    const { a: owner, b: value } = body;
    if (owner === h) return step === getStep ? prompt.kept : void (prompt.kept = value);
  }
  return runUnansweredClause(top, room, prompt, h, body);
}

function runUnansweredClause(
  top: Segment,
  room: number,
  prompt: Prompt,
  h: Controls,
  body: Operand,
): unknown {
  const { step, a: owner, b: argument, c: keepsPrompt } = resultOfClause(top, h.operation, body);
  if (CLAUSE_KINDS && owner === h) {
    if (step === abortStep) return unwindTo(top, room, prompt, argument);
    if (step === controlStep)
      return capturingClause(top, room, prompt, h.operation, h, argument, keepsPrompt);
  }
  return generalClause(top, room, h.operation, h, body);
}

export function capturingClause(
  top: Segment,
  roomOrHops: RoomOrHops,
  prompt: Prompt,
  operation: Operation,
  h: Controls | null,
  f: unknown,
  keepsPrompt: boolean,
): unknown {
  if (capturesAtOnce(top, roomOrHops, prompt)) {
    const slice = new Slice(prompt, keepsPrompt, operation, h, false);
    return captureFor(f, hooks.continuationOf(slice), top, slice);
  }
  h ??= new Controls(operation, prompt.id);
  return generalClause(top, roomOrHops, operation, h, new Computation(controlStep, h, f, keepsPrompt));
}

/** Whether a capture needs no marks put in place, and no watcher's code run, before it. */
export function capturesAtOnce(top: Segment, roomOrHops: RoomOrHops, prompt: Prompt): boolean {
  return roomOrHops > 0 && (top.depth === prompt.depth || beforeCapture(top, prompt) === undefined);
}

export function scopingClause(
  top: Segment,
  roomOrHops: RoomOrHops,
  operation: Operation,
  m: Computation,
): unknown {
  const site = wasForwarded(roomOrHops) ? markHops(top, roomOrHops, operation) : top;
  const value = execute(isTransparent(site) ? segment(LOCALLY, site, site.kept) : site, roomOrHops, m);
  // By the rules this is no tail call, so the depth limit has to see it.
  return isSuspended(value) ? save(site, new Frame(resumeScope)) : value;
}

export function generalClause(
  top: Segment,
  roomOrHops: RoomOrHops,
  operation: Operation,
  h: Controls | null,
  body: Computation,
): unknown {
  return executeUnder(clauseMark(markHops(top, roomOrHops, operation), operation, h), roomOrHops, body);
}
