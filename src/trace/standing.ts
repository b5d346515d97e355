/* What follows for a segment from those under it: its fiber, whose code runs on it, and how far a trace indents it. */
import type { Fiber } from "../concurrent/scheduler/fiber.js";
import { Scope } from "../concurrent/scheduler/scope.js";
import { FIBER } from "../concurrent/scheduler/switching.js";
import type { EffectKey } from "../machine/kernel/handlers.js";
import {
  BOUNDARY,
  CLAUSE,
  isRoot,
  LIFT,
  LOCALLY,
  MASK,
  PROMPT,
  WATCH,
  type Segment,
} from "../machine/kernel/segments.js";

export interface Standing {
  readonly fiber: Fiber | null;
  /** Whether the code on it is the scheduler's. */
  readonly isScheduling: boolean;
  /** Whether the mark is the library's own. */
  readonly isInternal: boolean;
  /** How many prompts and other marks reach from the root to it, and how many of those are the program's. */
  readonly marks: number;
  readonly ownMarks: number;
}

const AT_ROOT: Standing = { fiber: null, isScheduling: false, isInternal: false, marks: 0, ownMarks: 0 };

/** A capture turns a segment's link round, so the answer is kept from when it was on the stack. */
const standings = new WeakMap<Segment, Standing>();

/** `top` is on the stack, or was asked about while it was. */
export function standingOf(top: Segment): Standing {
  const unknown: Segment[] = [];
  let mark = top;
  for (; !standings.has(mark) && !isRoot(mark); mark = mark.parent) unknown.push(mark);
  let standing = standings.get(mark) ?? AT_ROOT;
  for (const above of unknown.reverse()) standings.set(above, (standing = standingOn(standing, above)));
  return standing;
}

function standingOn(under: Standing, mark: Segment): Standing {
  const own = fiberOf(mark);
  const isScope = mark.kind === WATCH && mark.subject instanceof Scope;
  // The outermost fiber only opens the scope of the run.
  const isScheduling = own === null ? under.isScheduling || isScope : own.scope === null;
  const isInternal = isScheduling || effectOf(mark)?.isInternal === true;
  const count = mark.kind === BOUNDARY || mark.kind === WATCH ? 0 : 1;
  return {
    fiber: own ?? under.fiber,
    isScheduling,
    isInternal,
    marks: under.marks + count,
    ownMarks: under.ownMarks + (isInternal ? 0 : count),
  };
}

/** The fiber whose prompt `mark` is. */
export function fiberOf(mark: Segment): Fiber | null {
  return mark.kind === PROMPT && mark.subject === FIBER ? (mark.kept as Fiber) : null;
}

export function effectOf(mark: Segment): EffectKey | undefined {
  if (mark.kind === PROMPT || mark.kind === CLAUSE) return mark.subject.effect;
  if (mark.kind === LIFT || mark.kind === LOCALLY) return mark.subject.operation.effect;
  return mark.kind === MASK ? mark.subject : undefined;
}
