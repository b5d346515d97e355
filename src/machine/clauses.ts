/*
 * Note [Kinds of clause]
 *
 * By the rules, a clause runs on top of its send site, under a clause mark by which its `h` finds the prompt. Most
 * clauses do one thing that could never observe the mark, so they go without:
 *
 *   answering   `pure(x)`, `h.get()`, `h.set(x)`     gives a value at once
 *   aborting    `h.abort(x)`                         `unwindTo`
 *   capturing   `h.control(f)`, `h.control0(f)`      `captureClause`
 *   scoping     `h.locally(m)`                       `scopeClause`
 *   forwarding  sends its own operation again        `forward`
 *   general     anything else                        `generalClause`
 *
 * The compiler sees the kind in the source, and writes a direct clause that does it and makes no `h`. For any other
 * clause, `finish` and `finishPlain` read the kind from the computation that it has returned.
 */
import { Computation, execute, returnStep, type Operand } from "./computation.js";
import { Slice } from "./continuation.js";
import { abortStep, beforeCapture, control, Controls, controlStep, getStep, setStep } from "./controls.js";
import { notAnEff, operationName } from "./errors.js";
import type { Operation } from "./handler.js";
import { LAST, linkFrom, WRITTEN } from "./links.js";
import { CLAUSE, isForwarding, LOCALLY, segment, type Prompt, type Segment } from "./segments.js";
import { sendOne } from "./send.js";
import { throughMark } from "./trail.js";
import { unwindTo } from "./unwinding.js";

/** Runs what a clause with an `h` has returned. */
export function finish(top: Segment, room: number, prompt: Prompt, h: Controls, body: Operand): unknown {
  const step = body?.step;
  if (step === returnStep) return body.a;
  if (step === getStep || step === setStep) {
    const { a: owner, b: value } = body;
    if (owner === h) return step === getStep ? prompt.kept : void (prompt.kept = value);
  }
  return finishSlowly(top, room, prompt, h, body);
}

function finishSlowly(top: Segment, room: number, prompt: Prompt, h: Controls, body: Operand): unknown {
  const { step, a: owner, b: argument, c: keepsPrompt } = requireResult(top, body, h.operation);
  if (owner === h && step === abortStep) return unwindTo(top, room, prompt, argument);
  if (owner === h && step === controlStep)
    return captureClause(top, room, prompt, h.operation, h, argument, keepsPrompt);
  return generalClause(top, room, h.operation, h, body);
}

/** Runs what a clause has returned that has no `h`, or did not use it. */
export function finishPlain(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  body: Operand,
): unknown {
  // Only the parts of `body` go on from here, so that V8 need not allocate it.
  const { step, a, b, c } = requireResult(top, body, operation);
  if (step === returnStep) return a;
  if (step === sendOne && a === operation) return forward(top, room, prompt, operation, b);
  return generalClause(top, room, operation, null, new Computation(step, a, b, c));
}

export function captureClause(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  h: Controls | null,
  body: unknown,
  keepsPrompt: boolean,
): unknown {
  if (capturesAtOnce(top, room, prompt))
    return control(top, new Slice(prompt, keepsPrompt, operation, h, false), body);
  h ??= new Controls(operation, prompt.id);
  return generalClause(top, room, operation, h, new Computation(controlStep, h, body, keepsPrompt));
}

/** Whether a capture needs no marks put in place, and no watcher's code run, before it. */
export function capturesAtOnce(top: Segment, room: number, prompt: Prompt): boolean {
  return room > 0 && (top.depth === prompt.depth || beforeCapture(top, prompt) === undefined);
}

export function scopeClause(top: Segment, room: number, operation: Operation, m: Computation): unknown {
  const site = room < 0 ? markForwarders(top, room, operation) : top;
  return execute(isForwarding(site) ? segment(LOCALLY, site, site.kept) : site, room, m);
}

function generalClause(
  top: Segment,
  room: number,
  operation: Operation,
  h: Controls | null,
  body: Computation,
): unknown {
  const mark = segment(CLAUSE, markForwarders(top, room, operation), operation, h);
  try {
    return execute(mark, room, body);
  } catch (error) {
    throw throughMark(error, mark);
  }
}

/*
 * Note [Forwarding]
 *
 * Handlers that intercept tend to come in chains, whose clauses only send their operation again. The first of them
 * follows the chain in a loop, and calls each later clause with a negative `room`: minus the number of clauses that have
 * gone without their marks. Such a clause returns to the loop if it forwards too, and otherwise puts those marks in place
 * before it does anything that could observe them.
 */
const FORWARDED = /* @__PURE__ */ Symbol("forwarded");
const forwarded: { argument: unknown } = { argument: undefined };

function forward(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  argument: unknown,
): unknown {
  if (room >= 0) return followChain(top, room, prompt, operation, argument);
  forwarded.argument = argument;
  return FORWARDED;
}

function followChain(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  argument: unknown,
): unknown {
  let unmarked = -1;
  // With no room, as under a tracer, each send goes by way of the machine's loop.
  let link = room > 1 ? linkFrom(prompt, operation) : null;
  for (; link !== null; link = link.next ??= linkFrom(link.prompt, operation), unmarked--) {
    const { prompt: outer, kind, clause } = link;
    let result;
    if (kind === WRITTEN) {
      result = finishPlain(top, unmarked, outer, operation, clause(argument));
    } else if (kind === LAST) {
      // The last clause cannot be one that forwards. With that called apart, V8 may see only one below, and inline it.
      result = clause(top, unmarked, argument, undefined, undefined, outer, operation);
    } else {
      result = clause(top, unmarked, argument, undefined, undefined, outer, operation);
    }
    if (typeof result !== "symbol" || result !== FORWARDED) return result;
    argument = forwarded.argument;
    forwarded.argument = undefined;
  }
  return execute(
    markForwarders(top, unmarked, operation),
    room,
    new Computation(sendOne, operation, argument),
  );
}

function markForwarders(top: Segment, room: number, operation: Operation): Segment {
  for (; room < 0; room++) top = segment(CLAUSE, top, operation);
  return top;
}

function requireResult(top: Segment, body: Operand, operation: Operation): Computation {
  if (body?.constructor === Computation) return body;
  const error = notAnEff(body, `The result of the clause for ${operationName(operation)}`);
  throw throughMark(error, segment(CLAUSE, top, operation));
}
