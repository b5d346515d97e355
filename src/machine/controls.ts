import { applyStep, Computation, execute, requireEff } from "./computation.js";
import { capture } from "./continuation.js";
import { clauseEnded, clauseRehomed, requireFunction } from "./errors.js";
import type { Operation } from "./handler.js";
import { findClause, LIFT, LOCALLY, promptOf, siteSegment } from "./segments.js";
import type { ClauseMark, Prompt, Segment } from "./segments.js";
import { suspend, type Suspended } from "./suspension.js";
import { unwindTo } from "./unwinding.js";

/** The `h` of one run of a clause. It holds no stack: a primitive finds the clause's mark by this identity. */
export class Controls {
  constructor(
    readonly operation: Operation,
    readonly promptId: number,
  ) {}

  liftH(m: unknown): Computation {
    return new Computation(liftStep, this, requireEff(m, "The argument of h.liftH"));
  }

  locally(m: unknown): Computation {
    return new Computation(locallyStep, this, requireEff(m, "The argument of h.locally"));
  }

  abort(result: unknown): Computation {
    return new Computation(abortStep, this, result);
  }

  control(body: unknown): Computation {
    return new Computation(controlStep, this, requireFunction(body, "h.control"), true);
  }

  control0(body: unknown): Computation {
    return new Computation(controlStep, this, requireFunction(body, "h.control0"), false);
  }

  get(): Computation {
    return new Computation(getStep, this);
  }

  set(value: unknown): Computation {
    return new Computation(setStep, this, value);
  }
}

function liftStep(top: Segment, nesting: number, h: Controls, m: Computation): unknown {
  if (promptOf(runningClause(top, h, "liftH")) === null) throw clauseRehomed(h.operation, "liftH");
  return execute(siteSegment(top, LIFT, h), nesting, m);
}

function locallyStep(top: Segment, nesting: number, h: Controls, m: Computation): unknown {
  runningClause(top, h, "locally");
  return execute(siteSegment(top, LOCALLY, h), nesting, m);
}

function abortStep(top: Segment, _nesting: number, h: Controls, result: unknown): Suspended {
  return unwindTo(top, ownPrompt(top, h, "abort"), result);
}

function controlStep(
  top: Segment,
  _nesting: number,
  h: Controls,
  body: unknown,
  keepsPrompt: boolean,
): Suspended {
  const prompt = ownPrompt(top, h, keepsPrompt ? "control" : "control0");
  return control(top, prompt, h, body, keepsPrompt, true);
}

export function getStep(top: Segment, _nesting: number, h: Controls): unknown {
  return ownPrompt(top, h, "get").kept;
}

export function setStep(top: Segment, _nesting: number, h: Controls, value: unknown): void {
  ownPrompt(top, h, "set").kept = value;
}

/** Runs `m` with no clause mark if it is an abort or a capture, and gives `null` if it is not. */
export function runTailPrimitive(
  top: Segment,
  prompt: Prompt,
  h: Controls,
  m: Computation,
): Suspended | null {
  if (m.step === controlStep) return control(top, prompt, h, m.b, m.c === true, false);
  return m.step === abortStep ? unwindTo(top, prompt, m.b) : null;
}

/** `control` and `control0`: lift the stack off down to `prompt`, and run `body(k)` where it stood. */
function control(
  top: Segment,
  prompt: Prompt,
  h: Controls,
  body: unknown,
  keepsPrompt: boolean,
  hasClauseMark: boolean,
): Suspended {
  const handleSite = prompt.parent;
  const k = capture(top, prompt, keepsPrompt, h, hasClauseMark);
  return suspend(handleSite, new Computation(applyStep, body, k, "The result of the body of a control"));
}

function runningClause(top: Segment, h: Controls, primitive: string): ClauseMark {
  const clause = findClause(top, h);
  if (clause === null) throw clauseEnded(h.operation, primitive);
  return clause;
}

/** Another handler has another answer type, so the primitives that touch the prompt insist on their own. */
function ownPrompt(top: Segment, h: Controls, primitive: string): Prompt {
  const prompt = promptOf(runningClause(top, h, primitive));
  if (prompt === null || prompt.id !== h.promptId) throw clauseRehomed(h.operation, primitive);
  return prompt;
}
