/*
 * Note [Forwarding]
 *
 * Equals: the rule send, once for each handler in a chain.
 * Applies: when a clause that makes no use of an `h` only sends its own operation again, with one argument.
 * Gains: a mark, a lookup and a nested call for each hop. The first such clause follows the chain in a loop, and tells each
 * later one how many hops it has made. That one returns to the loop if it forwards too, and otherwise puts the missing
 * marks in place before it does anything that could observe them.
 */
import type { DirectClause } from "../clause-tables.js";
import { Computation, execute, returnStep, type Operand } from "../kernel/computation.js";
import type { Clause, Operation } from "../kernel/handlers.js";
import { resultOfClause } from "../kernel/primitives.js";
import type { Prompt, Segment } from "../kernel/segments.js";
import { generalClause } from "./clause-kinds.js";
import { mayCallClause, promptFor } from "./direct-calls.js";
import { markHops, wasForwarded, type RoomOrHops } from "./hops.js";
import { sendOne } from "./sends-by-arity.js";
import { CLAUSE_KINDS, FORWARDING } from "./switches.js";

/** Runs `body`, which a clause has returned that has no `h`, or has not used it. */
export function runOrForward(
  top: Segment,
  roomOrHops: RoomOrHops,
  prompt: Prompt,
  operation: Operation,
  body: Operand,
): unknown {
  // Only the parts of `body` go on from here, so that V8 need not allocate it.
  const { step, a, b, c } = resultOfClause(top, operation, body);
  if (CLAUSE_KINDS && step === returnStep) return a;
  if (FORWARDING && step === sendOne && a === operation)
    return forward(top, roomOrHops, prompt, operation, b);
  return generalClause(top, roomOrHops, operation, null, new Computation(step, a, b, c));
}

const FORWARDED = /* @__PURE__ */ Symbol("forwarded");
const forwarded: { argument: unknown } = { argument: undefined };

function forward(
  top: Segment,
  roomOrHops: RoomOrHops,
  prompt: Prompt,
  operation: Operation,
  argument: unknown,
): unknown {
  if (!wasForwarded(roomOrHops)) return followChain(top, roomOrHops, prompt, operation, argument);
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
  let hops: RoomOrHops = -1;
  let link = mayCallClause(room) ? linkFrom(prompt, operation) : null;
  for (; link !== null; link = link.next ??= linkFrom(link.prompt, operation), hops--) {
    const { prompt: outer, kind, clause } = link;
    let result;
    if (kind === WRITTEN) {
      result = runOrForward(top, hops, outer, operation, clause(argument));
    } else if (kind === LAST) {
      // The last clause cannot be one that forwards. With that called apart, V8 may see only one below, and inline it.
      result = clause(top, hops, argument, undefined, undefined, outer, operation);
    } else {
      result = clause(top, hops, argument, undefined, undefined, outer, operation);
    }
    if (typeof result !== "symbol" || result !== FORWARDED) return result;
    argument = forwarded.argument;
    forwarded.argument = undefined;
  }
  return execute(markHops(top, hops, operation), room, new Computation(sendOne, operation, argument));
}

/** The handler has only the clause that the user wrote, which takes no `h`. */
const WRITTEN = 0;
/** It has a direct clause. */
const DIRECT = 1;
/** It has a direct clause, and no handler of the effect is outside it. */
const LAST = 2;

interface LinkOf<Kind extends number, Callee> {
  readonly prompt: Prompt;
  readonly kind: Kind;
  readonly clause: Callee;
  /** The link from `prompt`, once it has been followed. */
  next: Link | null;
}

/** A long chain of prompts and their tables of clauses does not fit in the cache, so each has a small link to the next. */
type Link = LinkOf<typeof WRITTEN, Clause> | LinkOf<typeof DIRECT | typeof LAST, DirectClause>;

/** The handler that gets `operation` from the clause of `inner`, if any does and its clause can go without an `h`. */
function linkFrom(inner: Prompt, operation: Operation): Link | null {
  // The memo may be a count or a mark instead, which is safe to lose: see resuming-once.ts and reused-marks.ts.
  const links: (Link | null)[] = Array.isArray(inner.memo) ? inner.memo : (inner.memo = []);
  return (links[operation.index] ??= linkTo(promptFor(inner.parent, operation), operation));
}

function linkTo(prompt: Prompt | null, operation: Operation): Link | null {
  if (prompt === null) return null;
  const { clauses, directClauses, takesControls } = prompt.subject;
  const direct = directClauses[operation.index];
  if (direct === null)
    return takesControls ? null : { prompt, kind: WRITTEN, clause: clauses[operation.index], next: null };
  const kind = promptFor(prompt.parent, operation) === null ? LAST : DIRECT;
  return { prompt, kind, clause: direct, next: null };
}
