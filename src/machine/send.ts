import { Computation, execute, returnStep } from "./computation.js";
import { Controls, getStep, runTailPrimitive, setStep } from "./controls.js";
import { notAnEff, operationName, unhandledOperation } from "./errors.js";
import type { Operation } from "./handler.js";
import { clauseSegment, type Prompt, type Segment } from "./segments.js";
import { lookup } from "./targets.js";

/** The function that users call to perform `operation`. Nearly all calls get by without an argument array. */
export function sender(operation: Operation): (...args: unknown[]) => Computation {
  return (...args) => {
    if (args.length === 0) return new Computation(sendNothing, operation);
    if (args.length === 1) return new Computation(sendOne, operation, args[0]);
    return new Computation(sendMany, operation, args);
  };
}

export function isSend(m: Computation): boolean {
  return m.step === sendNothing || m.step === sendOne || m.step === sendMany;
}

function sendNothing(top: Segment, nesting: number, operation: Operation): unknown {
  const prompt = target(top, operation);
  const clause = prompt.handler.clauses[operation.index];
  if (!prompt.handler.takesControls) return runClause(top, nesting, prompt, operation, null, clause());
  const h = new Controls(operation, prompt.id);
  return runClause(top, nesting, prompt, operation, h, clause(h));
}

function sendOne(top: Segment, nesting: number, operation: Operation, argument: unknown): unknown {
  const prompt = target(top, operation);
  const clause = prompt.handler.clauses[operation.index];
  if (!prompt.handler.takesControls)
    return runClause(top, nesting, prompt, operation, null, clause(argument));
  const h = new Controls(operation, prompt.id);
  return runClause(top, nesting, prompt, operation, h, clause(h, argument));
}

function sendMany(top: Segment, nesting: number, operation: Operation, args: unknown[]): unknown {
  const prompt = target(top, operation);
  const clause = prompt.handler.clauses[operation.index];
  if (!prompt.handler.takesControls) return runClause(top, nesting, prompt, operation, null, clause(...args));
  const h = new Controls(operation, prompt.id);
  return runClause(top, nesting, prompt, operation, h, clause(h, ...args));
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
  nesting: number,
  prompt: Prompt,
  operation: Operation,
  h: Controls | null,
  body: unknown,
): unknown {
  if (!(body instanceof Computation))
    throw notAnEff(body, `The result of the clause for ${operationName(operation)}`);
  if (body.step === returnStep) return body.a;
  if (h !== null && body.a === h) {
    if (body.step === getStep) return prompt.kept;
    if (body.step === setStep) return void (prompt.kept = body.b);
    const suspended = runTailPrimitive(top, prompt, h, body);
    if (suspended !== null) return suspended;
  }
  return execute(clauseSegment(top, operation.effect, prompt, h), nesting, body);
}
