/*
 * The stack is a list of segments, innermost first. Each is a mark with the frames that sit on it.
 *
 * Note [Marks are resolved again]
 *
 * A mark says how its targets follow from the stack under it; it never says "these targets". Resuming a
 * continuation makes each of its segments again, in the very same way, on the resumer's stack. That is
 * why every lookup after a resumption is as if the frames had been built there.
 *
 * A mark may then find that the site it refers to is not there: a clause whose effect has no handler, or a
 * `locally` whose clause has ended. It gets `LOST_TARGETS`, under which a send is an error that says so.
 */
import type { Operand } from "./computation.js";
import type { Frame } from "./frames.js";
import type { Controls, EffectKey, Handler, Operation } from "./handlers.js";
import type { Watcher } from "./slices.js";
import { registers } from "./suspension.js";
import { behind, bindingsOf, indexBefore, lookup, LOST_TARGETS, NO_EFFECT, rebind } from "./targets.js";
import type { Targets } from "./targets.js";

export const PROMPT = 0; // A `handle`.
export const MASK = 1; // A `mask`.
export const CLAUSE = 2; // A clause that is running.
export const LIFT = 3; // An `h.liftH`.
export const LOCALLY = 4; // An `h.locally`.
export const BOUNDARY = 5; // Where a run or a discard ends.
export const WATCH = 6; // Something that has to know when it is captured and resumed.

/** A segment is also its own targets: see Note [Constant-time targets] in targets.ts. */
interface Mark<Kind extends number, Subject, Kept = unknown> extends Targets {
  readonly kind: Kind;
  /** What the mark is about. */
  readonly subject: Subject;
  /** The segment under this one, or `null` at the root. In a slice the links are turned round: see slices.ts. */
  parent: Segment;
  frames: Frame | null;
  /** How many segments are under it. On one stack that tells segments apart, and V8 compares it faster than them. */
  readonly depth: number;
  /** A prompt keeps the value of a `handleWith` here, and a clause its `h`, if it has one. */
  kept: Kept;
  /** Fresh for each run of a `handle` and each boundary, and shared by its copies. Otherwise 0. */
  readonly id: number;
  /** Others may note here what holds for this place on this stack. A capture clears it, and a copy starts without. */
  memo: Operand;
}

export type Prompt = Mark<typeof PROMPT, Handler>;
export type ClauseMark = Mark<typeof CLAUSE, Operation, Controls | null | undefined>;
export type WatchMark = Mark<typeof WATCH, Watcher>;
export type Segment =
  | Prompt
  | ClauseMark
  | WatchMark
  | Mark<typeof MASK, EffectKey>
  | Mark<typeof LIFT | typeof LOCALLY, Controls>
  | Mark<typeof BOUNDARY, null>;

/** A prompt serves its effect, and leaves the other targets as they are. */
export function newPrompt(parent: Segment, subject: Handler, kept: unknown, id: number): Prompt {
  const effectId = subject.effect.id;
  const outer = behind(parent, effectId);
  const index = indexBefore(outer);
  const depth = parent.depth + 1;
  registers.growth++;
  return { kind: PROMPT, subject, parent, frames: null, depth, kept, id, effectId, outer, index, memo: null };
}

/** Any other mark. Every kind has the same fields, so that the engine sees one shape. */
export function segment(
  kind: Exclude<Segment["kind"], typeof PROMPT>,
  parent: Segment | null,
  subject: Segment["subject"],
  kept?: unknown,
  id = 0,
): Operand {
  const depth = parent === null ? 0 : parent.depth + 1;
  // prettier-ignore
  const mark: Operand =
    { kind, subject, parent, frames: null, depth, kept, id, effectId: NO_EFFECT, outer: null, index: 0, memo: null };
  if (parent !== null) setTargets(mark, targetsOf(mark));
  registers.growth++;
  return mark;
}

/** Which handlers the code on each kind of mark sends to. This is the table under "The rules" in docs/semantics.md. */
function targetsOf(mark: Segment): Targets | null | undefined {
  const { parent } = mark;
  switch (mark.kind) {
    case CLAUSE: // Those outside its own handler.
      return promptOf(mark)?.parent;
    case LIFT: {
      // Its own handler, and those outside.
      const clause = findClause(mark, mark.subject);
      return clause && promptOf(clause);
    }
    case LOCALLY: {
      // Those of the site that sent the operation.
      let site = findClause(mark, mark.subject)?.parent;
      while (site !== undefined && isTransparent(site)) site = site.parent;
      return site;
    }
    case MASK: {
      // Those around it, less the innermost one for its effect.
      const { id } = mark.subject;
      const skipped = lookup(parent, id);
      return rebind(parent, id, skipped && lookup(skipped.parent, id));
    }
    default:
      return parent;
  }
}

/** With no `targets`, the site that `mark` refers to is gone. */
export function setTargets(mark: Segment, targets: Targets | null | undefined): void {
  mark.outer = targets ? bindingsOf(targets) : LOST_TARGETS;
}

/** The running clause that was given `h`. */
export function findClause(top: Segment, h: Controls): ClauseMark | null {
  for (let mark = top; !isRoot(mark); mark = mark.parent) {
    if (mark.kind === CLAUSE && mark.kept === h) return mark;
  }
  return null;
}

/** A clause belongs to whichever handler serves its effect at the send site. */
export function promptOf(clause: ClauseMark): Prompt | null {
  return lookup(clause.parent, clause.subject.effect.id);
}

export function isTransparent(mark: Segment): mark is ClauseMark & { kept: Controls } {
  return mark.kind === CLAUSE && mark.kept?.isTransparent === true;
}

/** Takes `top` off the stack, and gives the segment under it. */
export function popSegment(top: Segment): Segment {
  if (top.kind === WATCH) top.subject.left?.(top);
  return top.parent;
}

export function isRoot(mark: Segment): boolean {
  return mark.parent === null;
}

let lastId = 0;

export function freshId(): number {
  return ++lastId;
}
