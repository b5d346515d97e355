/*
 * Note [Sends by arity]
 *
 * Equals: the rule send.
 * Applies: always. There is a step for each number of arguments up to two, and one for more.
 * Gains: the array of the arguments. And V8 inlines only so much code into one function: if a send and its clause fit, the
 * computations that they make are never allocated. So each step is small, and leaves the rest to the kinds of clause.
 */
import { Computation, type Operand, type Step } from "../kernel/computation.js";
import { Controls, type Operation } from "../kernel/handlers.js";
import { hooks } from "../kernel/hooks.js";
import type { Segment } from "../kernel/segments.js";
import { runClause } from "./clause-kinds.js";
import { callableDirectly, mayCallClause, promptFor } from "./direct-calls.js";
import { runOrForward } from "./forwarding.js";
import { SENDS_BY_ARITY } from "./switches.js";

const BY_ARITY: readonly Step[] = [sendNothing, sendOne, sendTwo];

/** The function that users call to perform `operation`. */
export function sender(operation: Operation): (...args: unknown[]) => Computation {
  const withMany = (...args: unknown[]): Computation => new Computation(sendMany, operation, args);
  function send(first: unknown, second: unknown): Computation {
    const count = arguments.length;
    // eslint-disable-next-line prefer-rest-params -- a rest parameter would be allocated for every call
    if (!SENDS_BY_ARITY || count > 2) return withMany(...arguments);
    return new Computation(
      count === 0 ? sendNothing : count === 1 ? sendOne : sendTwo,
      operation,
      first,
      second,
    );
  }
  return callableDirectly(send, null, operation);
}

export function isSend({ step }: Computation): boolean {
  return step === sendMany || BY_ARITY.includes(step);
}

/** The arguments of a send, or `null` for any other step. */
export function argumentsSent({ step, b, c }: { step: Step; b?: Operand; c?: Operand }): unknown[] | null {
  if (step === sendMany) return b;
  return BY_ARITY.includes(step) ? [b, c].slice(0, BY_ARITY.indexOf(step)) : null;
}

function sendNothing(top: Segment, room: number, operation: Operation): unknown {
  const prompt = promptFor(top, operation) ?? unhandled(top, operation, []);
  const { clauses, directClauses, takesControls } = prompt.subject;
  const direct = directClauses[operation.index];
  if (direct !== null && mayCallClause(room))
    return direct(top, room - 1, undefined, undefined, undefined, prompt, operation);
  const clause = clauses[operation.index];
  if (!takesControls) return runOrForward(top, room, prompt, operation, clause());
  const h = new Controls(operation, prompt.id);
  return runClause(top, room, prompt, h, clause(h));
}

export function sendOne(top: Segment, room: number, operation: Operation, argument: unknown): unknown {
  const prompt = promptFor(top, operation) ?? unhandled(top, operation, [argument]);
  const { clauses, directClauses, takesControls } = prompt.subject;
  const direct = directClauses[operation.index];
  if (direct !== null && mayCallClause(room))
    return direct(top, room - 1, argument, undefined, undefined, prompt, operation);
  const clause = clauses[operation.index];
  if (!takesControls) return runOrForward(top, room, prompt, operation, clause(argument));
  const h = new Controls(operation, prompt.id);
  return runClause(top, room, prompt, h, clause(h, argument));
}

function sendTwo(top: Segment, room: number, operation: Operation, first: unknown, second: unknown): unknown {
  const prompt = promptFor(top, operation) ?? unhandled(top, operation, [first, second]);
  const { clauses, directClauses, takesControls } = prompt.subject;
  const direct = directClauses[operation.index];
  if (direct !== null && mayCallClause(room))
    return direct(top, room - 1, first, second, undefined, prompt, operation);
  const clause = clauses[operation.index];
  if (!takesControls) return runOrForward(top, room, prompt, operation, clause(first, second));
  const h = new Controls(operation, prompt.id);
  return runClause(top, room, prompt, h, clause(h, first, second));
}

function sendMany(top: Segment, room: number, operation: Operation, args: unknown[]): unknown {
  const prompt = promptFor(top, operation) ?? unhandled(top, operation, args);
  const { clauses, directClauses, takesControls } = prompt.subject;
  const direct = directClauses[operation.index];
  if (direct !== null && mayCallClause(room))
    return direct(top, room - 1, args[0], args[1], args[2], prompt, operation);
  const clause = clauses[operation.index];
  if (!takesControls) return runOrForward(top, room, prompt, operation, clause(...args));
  const h = new Controls(operation, prompt.id);
  return runClause(top, room, prompt, h, clause(h, ...args));
}

function unhandled(top: Segment, operation: Operation, args: unknown[]): never {
  // The kernel's own fault, with the arguments added for the message.
  const fault = { kind: "unhandled", operation, top, args } as const;
  throw hooks.errorFor(fault);
}
