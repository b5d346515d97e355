import { finish, finishPlain } from "./clauses.js";
import { Computation, type Operand, type Step } from "./computation.js";
import { Controls } from "./controls.js";
import { callableDirectly } from "./direct.js";
import type { Operation } from "./handler.js";
import type { Prompt, Segment } from "./segments.js";
import { lookup } from "./targets.js";
import { unhandledOperation } from "./unhandled.js";

/** By the number of arguments. With up to two, a send needs no array for them. */
const SENDS: readonly Step[] = [sendNothing, sendOne, sendTwo];

/** The function that users call to perform `operation`. */
export function sender(operation: Operation): (...args: unknown[]) => Computation {
  const withMany = (...args: unknown[]): Computation => new Computation(sendMany, operation, args);
  function send(first: unknown, second: unknown): Computation {
    const count = arguments.length;
    // eslint-disable-next-line prefer-rest-params -- a rest parameter would be allocated for every call
    if (count > 2) return withMany(...arguments);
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
  const prompt = target(top, operation);
  const { clauses, directClauses, takesControls } = prompt.subject;
  const direct = directClauses[operation.index];
  if (direct !== null && room > 1)
    return direct(top, room - 1, undefined, undefined, undefined, prompt, operation);
  const clause = clauses[operation.index];
  if (!takesControls) return finishPlain(top, room, prompt, operation, clause());
  const h = new Controls(operation, prompt.id);
  return finish(top, room, prompt, h, clause(h));
}

export function sendOne(top: Segment, room: number, operation: Operation, argument: unknown): unknown {
  const prompt = target(top, operation);
  const { clauses, directClauses, takesControls } = prompt.subject;
  const direct = directClauses[operation.index];
  if (direct !== null && room > 1)
    return direct(top, room - 1, argument, undefined, undefined, prompt, operation);
  const clause = clauses[operation.index];
  if (!takesControls) return finishPlain(top, room, prompt, operation, clause(argument));
  const h = new Controls(operation, prompt.id);
  return finish(top, room, prompt, h, clause(h, argument));
}

function sendTwo(top: Segment, room: number, operation: Operation, first: unknown, second: unknown): unknown {
  const prompt = target(top, operation);
  const { clauses, directClauses, takesControls } = prompt.subject;
  const direct = directClauses[operation.index];
  if (direct !== null && room > 1) return direct(top, room - 1, first, second, undefined, prompt, operation);
  const clause = clauses[operation.index];
  if (!takesControls) return finishPlain(top, room, prompt, operation, clause(first, second));
  const h = new Controls(operation, prompt.id);
  return finish(top, room, prompt, h, clause(h, first, second));
}

function sendMany(top: Segment, room: number, operation: Operation, args: unknown[]): unknown {
  const prompt = target(top, operation);
  const { clauses, directClauses, takesControls } = prompt.subject;
  const direct = directClauses[operation.index];
  if (direct !== null && room > 1) return direct(top, room - 1, args[0], args[1], args[2], prompt, operation);
  const clause = clauses[operation.index];
  if (!takesControls) return finishPlain(top, room, prompt, operation, clause(...args));
  const h = new Controls(operation, prompt.id);
  return finish(top, room, prompt, h, clause(h, ...args));
}

function target(top: Segment, operation: Operation): Prompt {
  const prompt = promptFor(top, operation);
  if (prompt === null) throw unhandledOperation(operation, top);
  return prompt;
}

export function promptFor(top: Segment, { effect }: Operation): Prompt | null {
  // Of the segments, only a prompt has an effect.
  return top.effectId === effect.id ? (top as Prompt) : lookup(top, effect.id);
}
