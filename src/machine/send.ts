import { Computation, execute, returnStep } from "./computation.js";
import { abortStep, control, Controls, controlStep, getStep, setStep } from "./controls.js";
import { notAnEff, operationName, unhandledOperation } from "./errors.js";
import type { Operation } from "./handler.js";
import { clauseSegment, type Prompt, type Segment } from "./segments.js";
import { lookup } from "./targets.js";
import { unwindTo } from "./unwinding.js";

/** The function that users call to perform `operation`. Nearly all calls get by without an argument array. */
export function sender(operation: Operation): (...args: unknown[]) => Computation {
  const withoutArguments = new Computation(sendNothing, operation);
  return (...args) => {
    if (args.length === 0) return withoutArguments;
    return args.length === 1
      ? new Computation(sendOne, operation, args[0])
      : new Computation(sendMany, operation, args);
  };
}

export function isSend(m: Computation): boolean {
  return m.step === sendNothing || m.step === sendOne || m.step === sendMany;
}

function sendNothing(top: Segment, room: number, operation: Operation): unknown {
  const prompt = target(top, operation);
  const clause = prompt.handler.clauses[operation.index];
  if (!prompt.handler.takesControls) return runClause(top, room, prompt, operation, null, clause());
  const h = new Controls(operation, prompt.id);
  return runClause(top, room, prompt, operation, h, clause(h));
}

function sendOne(top: Segment, room: number, operation: Operation, argument: unknown): unknown {
  const prompt = target(top, operation);
  const clause = prompt.handler.clauses[operation.index];
  if (!prompt.handler.takesControls) return runClause(top, room, prompt, operation, null, clause(argument));
  const h = new Controls(operation, prompt.id);
  return runClause(top, room, prompt, operation, h, clause(h, argument));
}

function sendMany(top: Segment, room: number, operation: Operation, args: unknown[]): unknown {
  const prompt = target(top, operation);
  const clause = prompt.handler.clauses[operation.index];
  if (!prompt.handler.takesControls) return runClause(top, room, prompt, operation, null, clause(...args));
  const h = new Controls(operation, prompt.id);
  return runClause(top, room, prompt, operation, h, clause(h, ...args));
}

function target(top: Segment, operation: Operation): Prompt {
  const prompt = lookup(top.targets, operation.effect);
  if (prompt === null) throw unhandledOperation(operation, top.targets);
  return prompt;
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
  body: unknown,
): unknown {
  if (!(body instanceof Computation))
    throw notAnEff(body, `The result of the clause for ${operationName(operation)}`);
  const { step } = body;
  if (step === returnStep) return body.a;
  if (h === null) {
    if (step === sendOne && body.a === operation) return forward(top, room, prompt, body);
  } else if (body.a === h) {
    if (step === getStep) return prompt.kept;
    if (step === setStep) return void (prompt.kept = body.b);
    if (step === controlStep) return control(top, prompt, h, body.b, body.c, false);
    if (step === abortStep) return unwindTo(top, room, prompt, body.b);
  }
  return execute(clauseSegment(top, operation.effect, prompt, h), room, body);
}

/**
 * A clause with no `h` has only sent its operation again. Handlers that intercept tend to come in chains, so this
 * follows the chain in a loop, and gives its clauses their marks only if the last does more than return.
 */
function forward(top: Segment, room: number, prompt: Prompt, send: Computation): unknown {
  const operation: Operation = send.a;
  const { effect } = operation;
  let body: unknown = send;
  let clausesRunning = 1;
  for (; body instanceof Computation && body.step === sendOne && body.a === operation; clausesRunning++) {
    const outer = lookup(prompt.parent.targets, effect);
    if (outer === null || outer.handler.takesControls) break;
    prompt = outer;
    const clause = prompt.handler.clauses[operation.index];
    body = clause(body.b);
  }
  if (!(body instanceof Computation) || body.step === returnStep)
    return runClause(top, room, prompt, operation, null, body);
  while (clausesRunning-- > 0) top = clauseSegment(top, effect, lookup(top.targets, effect), null);
  return execute(top, room, body);
}
