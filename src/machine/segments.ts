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
import type { Computation, Operand, Step } from "./computation.js";
import type { Controls } from "./controls.js";
import type { Frame } from "./frames.js";
import type { EffectKey, Handler, Operation } from "./handler.js";
import type { Link } from "./links.js";
import { registers } from "./suspension.js";
import {
  behind,
  bindingsOf,
  indexBefore,
  lookup,
  LOST_TARGETS,
  NO_EFFECT,
  rebind,
  type Targets,
} from "./targets.js";

/** A `handle`. */
export const PROMPT = 0;
/** A `mask`. */
export const MASK = 1;
/** A clause that is running: it sees the handlers outside its own. */
export const CLAUSE = 2;
/** `h.liftH`: back to the handlers of the `handle` site. */
export const LIFT = 3;
/** `h.locally`: back to the handlers of the send site. */
export const LOCALLY = 4;
/** Where a run or a discard ends. */
export const BOUNDARY = 5;
/** Something that has to know when it is captured and resumed. */
export const WATCH = 6;

/** A segment is also its own targets: see Note [Constant-time targets] in targets.ts. */
interface Mark<Kind extends number, Subject> extends Targets {
  readonly kind: Kind;
  /** What the mark is about. */
  readonly subject: Subject;
  /** The segment under this one. In a continuation the links are turned round, and it is the one above. The last has `null`. */
  parent: Segment;
  frames: Frame | null;
  /** How many segments are under it. On one stack that tells segments apart, and V8 compares it faster than them. */
  readonly depth: number;
  /** Fresh for each run of a `handle` and each boundary, and shared by its copies. Otherwise 0. */
  readonly id: number;
  /** Where the clauses of a prompt have forwarded their operations to, by the operation's index. */
  links: (Link | null)[] | null;
  /** How many more captures a prompt may go without: see Note [Resuming once]. */
  capturesToSpare: number;
}

export interface Prompt extends Mark<typeof PROMPT, Handler> {
  /** The value that a parameterised handler keeps. */
  kept: unknown;
}

export interface ClauseMark extends Mark<typeof CLAUSE, Operation> {
  /** Its `h`, unless it belongs to an `interpret`. */
  readonly kept?: Controls | null;
}

export interface WatchMark extends Mark<typeof WATCH, Watcher> {
  kept: unknown;
}

export interface Watcher {
  /** What has to run before a capture from `top` to `prompt` may cross `mark`, if anything. */
  beforeCapture?(mark: WatchMark, top: Segment, prompt: Segment): Computation | undefined;
  /** Gives the step to run at the hole in place of `next`, or throws if `mark` may not be resumed. */
  resuming?(mark: WatchMark, next: Step): Step;
  /** A resumption has put `mark`, a copy, on the stack. */
  entered?(mark: WatchMark): void;
  /** `mark` has been captured. */
  captured?(): void;
  /** `mark` has been captured, or the loop has popped it. */
  left?(mark: WatchMark): void;
}

export type Segment =
  | Prompt
  | ClauseMark
  | WatchMark
  | Mark<typeof MASK, EffectKey>
  | Mark<typeof LIFT | typeof LOCALLY, Controls>
  | Mark<typeof BOUNDARY, null>;

/** Every kind has the same fields, so that the engine sees one shape. The types above say what they hold. */
export function segment(
  kind: Exclude<Segment["kind"], typeof PROMPT>,
  parent: Segment | null,
  subject: Segment["subject"],
  kept?: unknown,
  id = 0,
): Operand {
  const depth = parent === null ? 0 : parent.depth + 1;
  const mark: Operand = {
    kind,
    subject,
    parent,
    frames: null,
    depth,
    kept,
    id,
    effectId: NO_EFFECT,
    outer: null,
    index: 0,
    links: null,
    capturesToSpare: 0,
  };
  if (parent !== null) setTargets(mark, targetsOf(mark));
  registers.growth++;
  return mark;
}

/** A prompt serves its effect, and leaves the other targets as they are. */
export function newPrompt(parent: Segment, subject: Handler, kept: unknown, id: number): Prompt {
  const effectId = subject.effect.id;
  const outer = behind(parent, effectId);
  const index = indexBefore(outer);
  const depth = parent.depth + 1;
  registers.growth++;
  return {
    kind: PROMPT,
    subject,
    parent,
    frames: null,
    depth,
    kept,
    id,
    effectId,
    outer,
    index,
    links: null,
    capturesToSpare: 0,
  };
}

/** What each other kind of mark means. */
function targetsOf(mark: Segment): Targets | null | undefined {
  const { parent } = mark;
  switch (mark.kind) {
    case CLAUSE:
      return promptOf(mark)?.parent;
    case LOCALLY:
      return sendSiteOf(findClause(mark, mark.subject));
    case LIFT: {
      const clause = findClause(mark, mark.subject);
      return clause && promptOf(clause);
    }
    case MASK: {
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

let lastId = 0;

export function freshId(): number {
  return ++lastId;
}

export function isRoot(mark: Segment): boolean {
  return mark.parent === null;
}

/** A copy of the captured prompt `original`, on top of `parent`. */
export function copyPrompt(parent: Segment, { subject, kept, id, frames }: Prompt): Prompt {
  const copy = newPrompt(parent, subject, kept, id);
  copy.frames = frames;
  return copy;
}

/** The same for a segment of any kind. */
function copySegment(parent: Segment, original: Operand): Segment {
  if (original.kind === PROMPT) return copyPrompt(parent, original);
  const copy: Segment = segment(original.kind, parent, original.subject, original.kept, original.id);
  copy.frames = original.frames;
  if (copy.kind === WATCH) copy.subject.entered?.(copy);
  return copy;
}

/** Copies the segments that the captured `original` has above it onto `top`, and gives the innermost. */
export function copyAbove(original: Segment, top: Segment): Segment {
  while (original.parent !== null) {
    original = original.parent;
    top = copySegment(top, original);
  }
  return top;
}

/** Takes `top` off the stack, and gives the segment under it. */
export function popSegment(top: Segment): Segment {
  if (top.kind === WATCH) top.subject.left?.(top);
  return top.parent;
}

/** The running clause that was given `h`. */
export function findClause(top: Segment, h: Controls): ClauseMark | null {
  for (let mark = top; !isRoot(mark); mark = mark.parent) {
    if (mark.kind === CLAUSE && mark.kept === h) return mark;
  }
  return null;
}

export function isForwarding(mark: Segment): mark is ClauseMark & { readonly kept: Controls } {
  return mark.kind === CLAUSE && mark.kept?.isForwarding === true;
}

function sendSiteOf(clause: ClauseMark | null): Segment | undefined {
  let site = clause?.parent;
  while (site !== undefined && isForwarding(site)) site = site.parent;
  return site;
}

/** A clause belongs to whichever handler serves its effect at the send site. */
export function promptOf(clause: ClauseMark): Prompt | null {
  return lookup(clause.parent, clause.subject.effect.id);
}
