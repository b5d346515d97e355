import { Computation, execute, returnStep, type Operand, type Step } from "./computation.js";
import { abortStep, beforeCapture, control, Controls, controlStep, getStep, setStep } from "./controls.js";
import { notAnEff, operationName, unhandledOperation } from "./errors.js";
import type { Operation } from "./handler.js";
import { CLAUSE, segment, type Prompt, type Segment } from "./segments.js";
import { lookup, type Targets } from "./targets.js";
import { unwindTo } from "./unwinding.js";

/** By the number of arguments. With up to two, a send needs no array for them. */
const SENDS: readonly Step[] = [sendNothing, sendOne, sendTwo];

/** The function that users call to perform `operation`. */
export function sender(operation: Operation): (...args: unknown[]) => Computation {
  const withMany = (...args: unknown[]): Computation => new Computation(sendMany, operation, args);
  return function (first, second) {
    const step = SENDS[arguments.length];
    // eslint-disable-next-line prefer-rest-params -- a rest parameter would be allocated for every call
    return step ? new Computation(step, operation, first, second) : withMany(...arguments);
  };
}

export function isSend({ step }: Computation): boolean {
  return step === sendMany || SENDS.includes(step);
}

/** The arguments of a send, or `null` for any other step. */
export function argumentsSent({
  step,
  b: first,
  c: second,
}: {
  step: Step;
  b?: Operand;
  c?: Operand;
}): unknown[] | null {
  if (step === sendMany) return first;
  return SENDS.includes(step) ? [first, second].slice(0, SENDS.indexOf(step)) : null;
}

/*
 * Note [Small on purpose]
 *
 * V8 inlines only so much code into one function. If a send and its clause fit, the computations that
 * they make are never allocated. So what nearly every send does is kept apart from everything else.
 */
function sendNothing(top: Segment, room: number, operation: Operation): unknown {
  const prompt = target(top.targets, operation);
  const clause = prompt.subject.clauses[operation.index];
  if (!prompt.subject.takesControls) return finishPlain(top, room, prompt, operation, clause());
  const h = new Controls(operation, prompt.id);
  return finish(top, room, prompt, h, clause(h));
}

function sendOne(top: Segment, room: number, operation: Operation, argument: unknown): unknown {
  const prompt = target(top.targets, operation);
  const clause = prompt.subject.clauses[operation.index];
  if (!prompt.subject.takesControls) return finishPlain(top, room, prompt, operation, clause(argument));
  const h = new Controls(operation, prompt.id);
  return finish(top, room, prompt, h, clause(h, argument));
}

function sendTwo(top: Segment, room: number, operation: Operation, first: unknown, second: unknown): unknown {
  const prompt = target(top.targets, operation);
  const clause = prompt.subject.clauses[operation.index];
  if (!prompt.subject.takesControls) return finishPlain(top, room, prompt, operation, clause(first, second));
  const h = new Controls(operation, prompt.id);
  return finish(top, room, prompt, h, clause(h, first, second));
}

function sendMany(top: Segment, room: number, operation: Operation, args: unknown[]): unknown {
  const prompt = target(top.targets, operation);
  const clause = prompt.subject.clauses[operation.index];
  if (!prompt.subject.takesControls) return finishPlain(top, room, prompt, operation, clause(...args));
  const h = new Controls(operation, prompt.id);
  return finish(top, room, prompt, h, clause(h, ...args));
}

function target(targets: Targets, operation: Operation): Prompt {
  return (targets.effect === operation.effect && targets.prompt) || outerTarget(targets, operation);
}

function outerTarget(targets: Targets, operation: Operation): Prompt {
  const prompt = lookup(targets, operation.effect);
  if (prompt === null) throw unhandledOperation(operation, targets);
  return prompt;
}

function finishPlain(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  body: Operand,
): unknown {
  if (body?.step !== returnStep) return runClause(top, room, prompt, operation, null, body);
  const { a: value } = body;
  return value;
}

function finish(top: Segment, room: number, prompt: Prompt, h: Controls, body: Operand): unknown {
  const step = body?.step;
  if (step === returnStep) return finishPlain(top, room, prompt, h.operation, body);
  if (step === getStep || step === setStep) {
    const { a: owner, b: value } = body;
    if (owner === h) return step === getStep ? prompt.kept : void (prompt.kept = value);
  }
  return runClause(top, room, prompt, h.operation, h, body);
}

/**
 * Runs what a clause returned, right on top of the send site and under a clause mark. A body that is only a
 * value or one primitive could never observe the mark, so it goes without.
 */
function runClause(
  top: Segment,
  room: number,
  prompt: Prompt,
  operation: Operation,
  h: Controls | null,
  body: Operand,
): unknown {
  if (body?.constructor !== Computation)
    throw notAnEff(body, `The result of the clause for ${operationName(operation)}`);
  const { step, a: subject } = body;
  if (h === null && step === sendOne && subject === operation && room > 1)
    return forward(top, room, prompt, body);
  if (step === controlStep && subject === h && h !== null && !beforeCapture(top, prompt)) {
    const { b: controlBody, c: keepsPrompt } = body;
    return control(top, prompt, h, controlBody, keepsPrompt, false);
  }
  if (step === abortStep && subject === h) {
    const { b: result } = body;
    return unwindTo(top, room, prompt, result);
  }
  return execute(segment(CLAUSE, top, operation.effect, h), room, body);
}

/**
 * A clause with no `h` has only sent its operation again. Handlers that intercept tend to come in chains, so this
 * follows the chain in a loop, and gives its clauses their marks only if the last does more than return. With no room, as
 * under a tracer, each send goes by way of the loop instead.
 */
function forward(top: Segment, room: number, prompt: Prompt, send: Computation): unknown {
  const { a: operation } = send;
  const { effect } = operation;
  let body: Operand = send;
  let clausesRunning = 1;
  for (; body?.step === sendOne; clausesRunning++) {
    const { a: sent, b: argument } = body;
    if (sent !== operation) break;
    const outer = lookup(prompt.parent.targets, effect);
    if (outer === null || outer.subject.takesControls) break;
    prompt = outer;
    const clause = prompt.subject.clauses[operation.index];
    body = clause(argument);
  }
  if (body?.constructor !== Computation || body.step === returnStep)
    return finishPlain(top, room, prompt, operation, body);
  while (clausesRunning-- > 0) top = segment(CLAUSE, top, effect);
  return execute(top, room, body);
}
