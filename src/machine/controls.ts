import { call, Computation, execute, requireEff, type Operand } from "./computation.js";
import { capture, continuation, Slice } from "./continuation.js";
import { requireFunction } from "./checks.js";
import { deadClause } from "./errors.js";
import type { Operation } from "./handler.js";
import { findClause, LIFT, LOCALLY, promptOf, segment, WATCH } from "./segments.js";
import type { ClauseMark, Prompt, Segment } from "./segments.js";
import { suspend, type Suspended } from "./suspension.js";
import { unwindTo } from "./unwinding.js";

/** The `h` of one run of a clause. It holds no stack: a primitive finds the clause's mark by this identity. */
export class Controls {
  /** The clause only passes its operation on, so the next handler's `locally` goes back past it: see core/combining.ts. */
  declare isForwarding?: boolean;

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
    return new Computation(controlStep, this, requireFunction(body, "The argument of h.control"), true);
  }

  control0(body: unknown): Computation {
    return new Computation(controlStep, this, requireFunction(body, "The argument of h.control0"), false);
  }

  get(): Computation {
    return new Computation(getStep, this);
  }

  set(value: unknown): Computation {
    return new Computation(setStep, this, value);
  }
}

function liftStep(top: Segment, room: number, h: Controls, m: Computation): unknown {
  if (promptOf(runningClause(top, h, "liftH")) === null) throw deadClause(h.operation, "liftH", false);
  return execute(segment(LIFT, top, h), room, m);
}

function locallyStep(top: Segment, room: number, h: Controls, m: Computation): unknown {
  runningClause(top, h, "locally");
  return execute(segment(LOCALLY, top, h), room, m);
}

export function abortStep(top: Segment, room: number, h: Controls, result: unknown): Suspended {
  return unwindTo(top, room, ownPrompt(top, h, "abort"), result);
}

export function controlStep(
  top: Segment,
  room: number,
  h: Controls,
  body: unknown,
  keepsPrompt: boolean,
): unknown {
  const prompt = ownPrompt(top, h, keepsPrompt ? "control" : "control0");
  const detour = beforeCapture(top, prompt);
  if (detour === undefined) return control(top, new Slice(prompt, keepsPrompt, h.operation, h, true), body);
  return execute(
    top,
    room,
    detour.flatMap(() => new Computation(controlStep, h, body, keepsPrompt)),
  );
}

/** What the watchers down to `prompt` want to run before they are captured. Nearly always nothing. */
export function beforeCapture(top: Segment, prompt: Prompt): Computation | undefined {
  let detour;
  for (let mark = top; mark.depth > prompt.depth && detour === undefined; mark = mark.parent) {
    if (mark.kind === WATCH) detour = mark.subject.beforeCapture?.(mark, top, prompt);
  }
  return detour;
}

export function getStep(top: Segment, _room: number, h: Controls): unknown {
  return ownPrompt(top, h, "get").kept;
}

export function setStep(top: Segment, _room: number, h: Controls, value: unknown): void {
  ownPrompt(top, h, "set").kept = value;
}

/** `control` and `control0`: lift the stack off down to the slice's prompt, and run `body(k)` where that stood. */
export function control(top: Segment, slice: Slice, body: unknown): Suspended {
  const handleSite = slice.prompt.parent;
  return suspend(handleSite, controlBodyStep, body, continuation(capture(top, slice)));
}

/**
 * `control` for a body that shows `k` to no one. That takes the slice itself, which is far cheaper than a function with
 * methods. The body is a compiled step if `isStep`, and otherwise gives an `Eff`.
 */
export function controlWithSlice(top: Segment, slice: Slice, body: unknown, isStep: boolean): Suspended {
  const handleSite = slice.prompt.parent;
  return suspend(handleSite, controlBodyStep, body, capture(top, slice), isStep);
}

export function controlBodyStep(
  top: Segment,
  room: number,
  body: Operand,
  k: unknown,
  isStep: unknown,
): unknown {
  if (isStep === true) return call(top, room, body, k);
  return execute(top, room, requireEff(body(k), "The result of h.control's function"));
}

function runningClause(top: Segment, h: Controls, primitive: string): ClauseMark {
  const clause = findClause(top, h);
  if (clause === null) throw deadClause(h.operation, primitive, true);
  return clause;
}

/** Another handler has another answer type, so the primitives that touch the prompt insist on their own. */
function ownPrompt(top: Segment, h: Controls, primitive: string): Prompt {
  const prompt = promptOf(runningClause(top, h, primitive));
  if (prompt === null || prompt.id !== h.promptId) throw deadClause(h.operation, primitive, false);
  return prompt;
}
