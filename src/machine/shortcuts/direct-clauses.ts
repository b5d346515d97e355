/*
 * Note [Direct clauses]
 *
 * Equals: calling a clause with a new `h`, and running the computation that it returns.
 * Applies: when the compiler has seen which kind of clause it is: see Note [Kinds of clause]. It then writes the clause a
 * second time, as a function that does that thing, by way of the helpers here.
 * Gains: the `h` and the computation, and a callee that a direct call can inline.
 */
import { newHandler, PreparedClauses, type DirectClause, type EffectOperations } from "../clause-tables.js";
import { requireEff, requireFunction } from "../diagnostics/checks.js";
import { Computation, type Step } from "../kernel/computation.js";
import { Controls, type Clause, type Handler, type Operation } from "../kernel/handlers.js";
import type { Prompt, Segment } from "../kernel/segments.js";
import { capturingClause, generalClause, scopingClause } from "./clause-kinds.js";
import { stepOf } from "./direct-calls.js";
import type { RoomOrHops } from "./hops.js";
import { DIRECT_CLAUSES } from "./switches.js";

/** What compiled code gives to `handle` in place of an object of clauses that nothing else can see. */
export function clauses(
  written: object,
  direct: Record<string, DirectClause>,
  places?: string,
): PreparedClauses {
  return new CompiledClauses(written, direct, places);
}

class CompiledClauses extends PreparedClauses {
  /** The last handler made of them. They cannot change, so it serves again. */
  private handler: Handler | null = null;

  constructor(
    private readonly written: object,
    private readonly direct: Readonly<Record<string, DirectClause>>,
    private readonly places: string | undefined,
  ) {
    super();
  }

  handlerFor(effect: EffectOperations, takesControls: boolean, exit: Handler["exit"]): Handler {
    const { handler, written, direct, places } = this;
    if (handler !== null && handler.effect === effect && handler.exit === exit) return handler;
    const directClauses: (DirectClause | null)[] = effect.noDirectClauses.slice();
    const made = newHandler(effect, written, directClauses, takesControls, exit, places);
    effect.operations.forEach((name, index) => {
      if (!DIRECT_CLAUSES) return;
      directClauses[index] = Object.hasOwn(direct, name)
        ? direct[name]
        : directFormOf(made.clauses[index], takesControls);
    });
    return (this.handler = made);
  }
}

/** An `fn` needs no help from the compiler, and so may come from any file. */
function directFormOf(clause: Clause, takesControls: boolean): DirectClause | null {
  // A marked `function*` has a step too, but it is no clause, and has to fail as it does uncompiled.
  const step = Symbol.toStringTag in clause ? null : stepOf(clause);
  return step && stepAsClause(step, takesControls);
}

/** The direct form of a clause that is a compiled generator. It runs `step` on its arguments, after an `h` if it `takesH`. */
export function stepAsClause(step: Step, takesH: boolean): DirectClause {
  if (!takesH)
    return (top, room, a, b, c, _prompt, operation) => clauseStep(top, room, operation, null, step, a, b, c);
  return (top, room, a, b, _c, prompt, operation) => {
    const h = new Controls(operation, prompt.id);
    return clauseStep(top, room, operation, h, step, h, a, b);
  };
}

function clauseStep(
  top: Segment,
  roomOrHops: RoomOrHops,
  operation: Operation,
  h: Controls | null,
  step: Step,
  a: unknown,
  b: unknown,
  c: unknown,
): unknown {
  return generalClause(top, roomOrHops, operation, h, new Computation(step, a, b, c));
}

export function control(
  top: Segment,
  roomOrHops: RoomOrHops,
  prompt: Prompt,
  operation: Operation,
  f: unknown,
): unknown {
  requireFunction(f, "The argument of h.control");
  return capturingClause(top, roomOrHops, prompt, operation, null, f, true);
}

export function control0(
  top: Segment,
  roomOrHops: RoomOrHops,
  prompt: Prompt,
  operation: Operation,
  f: unknown,
): unknown {
  requireFunction(f, "The argument of h.control0");
  return capturingClause(top, roomOrHops, prompt, operation, null, f, false);
}

export function locally(top: Segment, roomOrHops: RoomOrHops, operation: Operation, m: unknown): unknown {
  return scopingClause(top, roomOrHops, operation, requireEff(m, "The argument of h.locally"));
}
