/*
 * The stack is a list of segments, innermost first. Each is a mark with the frames that sit on it.
 *
 * Note [Marks are resolved again]
 *
 * A mark says how its targets follow from the stack under it; it never says "these targets". Resuming a
 * continuation calls the very constructors that first made its segments, on the resumer's stack. That is
 * why every lookup after a resumption is as if the frames had been built there.
 *
 * A mark may then find that the site it refers to is not there: a clause whose effect has no handler, or a
 * `locally` whose clause has ended. It gets `LOST_TARGETS`, under which a send is an error that says so.
 */
import type { Computation, Operand, Step } from "./computation.js";
import type { Controls } from "./controls.js";
import type { Frame } from "./frames.js";
import type { EffectKey, Handler } from "./handler.js";
import { registers } from "./suspension.js";
import { bind, lookup, LOST_TARGETS, NO_TARGETS, type Targets } from "./targets.js";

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

interface Mark<Kind extends number> {
  readonly kind: Kind;
  /** The segment under this one. In a continuation the links are turned round, and it is the one above. */
  parent: Segment;
  frames: Frame | null;
  targets: Targets;
  /** Fresh for each run of a `handle` and each boundary, and shared by its copies. Otherwise 0. */
  readonly id: number;
}

export interface Prompt extends Mark<typeof PROMPT> {
  readonly handler: Handler;
  /** The value that a parameterised handler keeps. */
  kept: unknown;
}

export interface ClauseMark extends Mark<typeof CLAUSE> {
  readonly effect: EffectKey;
  readonly h: Controls | null;
}

interface MaskMark extends Mark<typeof MASK> {
  readonly effect: EffectKey;
}

interface SiteMark extends Mark<typeof LIFT | typeof LOCALLY> {
  readonly h: Controls;
}

export interface WatchMark extends Mark<typeof WATCH> {
  readonly watcher: Watcher;
  kept: unknown;
}

export interface Watcher {
  /** What has to run before a capture from `top` to `prompt` may cross `mark`, if anything. */
  beforeCapture?(mark: WatchMark, top: Segment, prompt: Segment): Computation | undefined;
  /** Gives the step to run at the hole in place of `next`, or throws if `mark` may not be resumed. */
  resuming?(mark: WatchMark, next: Step): Step;
  /** A resumption has put `mark`, a copy, on the stack. */
  entered?(mark: WatchMark): void;
  /** `mark` has been captured, or the loop has popped it. */
  left?(mark: WatchMark): void;
}

export type Segment = Prompt | ClauseMark | MaskMark | SiteMark | WatchMark | Mark<typeof BOUNDARY>;

/** Every kind has all the fields, so that the engine sees one shape; the types above say which are in use. */
function segment(kind: Segment["kind"], parent: Segment | null, targets: Targets, id: number): Operand {
  registers.growth++;
  // prettier-ignore
  return { kind, parent, frames: null, targets, id, handler: null, kept: null, effect: null, h: null, watcher: null };
}

let lastId = 0;

export function freshId(): number {
  return ++lastId;
}

export function rootSegment(): Segment {
  return segment(BOUNDARY, null, NO_TARGETS, freshId());
}

export function isRoot(mark: Segment): boolean {
  return mark.parent === null;
}

export function boundarySegment(parent: Segment, id: number): Segment {
  return segment(BOUNDARY, parent, parent.targets, id);
}

export function promptSegment(parent: Segment, handler: Handler, id: number, kept: unknown): Prompt {
  const prompt = segment(PROMPT, parent, parent.targets, id);
  prompt.targets = bind(parent.targets, handler.effect, prompt);
  prompt.handler = handler;
  prompt.kept = kept;
  return prompt;
}

export function maskSegment(parent: Segment, effect: EffectKey): Segment {
  const skipped = lookup(parent.targets, effect);
  const next = skipped && lookup(skipped.parent.targets, effect);
  const mark = segment(MASK, parent, bind(parent.targets, effect, next), 0);
  mark.effect = effect;
  return mark;
}

/** `prompt` is the one that serves `effect` at `parent`. */
export function clauseSegment(
  parent: Segment,
  effect: EffectKey,
  prompt: Prompt | null,
  h: Controls | null,
): Segment {
  const mark = segment(CLAUSE, parent, prompt === null ? LOST_TARGETS : prompt.parent.targets, 0);
  mark.effect = effect;
  mark.h = h;
  return mark;
}

export function siteSegment(parent: Segment, kind: SiteMark["kind"], h: Controls): Segment {
  const clause = findClause(parent, h);
  const site = clause && (kind === LIFT ? promptOf(clause) : clause.parent);
  const mark = segment(kind, parent, site === null ? LOST_TARGETS : site.targets, 0);
  mark.h = h;
  return mark;
}

export function watchSegment(parent: Segment, watcher: Watcher, kept: unknown): WatchMark {
  const mark = segment(WATCH, parent, parent.targets, 0);
  mark.watcher = watcher;
  mark.kept = kept;
  return mark;
}

/** A copy of the captured segment `original`, on top of `parent`. */
export function copySegment(parent: Segment, original: Segment): Segment {
  const copy = copyMark(parent, original);
  copy.frames = original.frames;
  if (copy.kind === WATCH) copy.watcher.entered?.(copy);
  return copy;
}

function copyMark(parent: Segment, mark: Segment): Segment {
  switch (mark.kind) {
    case PROMPT:
      return promptSegment(parent, mark.handler, mark.id, mark.kept);
    case MASK:
      return maskSegment(parent, mark.effect);
    case CLAUSE:
      return clauseSegment(parent, mark.effect, lookup(parent.targets, mark.effect), mark.h);
    case LIFT:
    case LOCALLY:
      return siteSegment(parent, mark.kind, mark.h);
    case BOUNDARY:
      return boundarySegment(parent, mark.id);
    case WATCH:
      return watchSegment(parent, mark.watcher, mark.kept);
  }
}

/** Takes `top` off the stack, and gives the segment under it. */
export function popSegment(top: Segment): Segment {
  if (top.kind === WATCH) top.watcher.left?.(top);
  return top.parent;
}

/** The running clause that was given `h`. */
export function findClause(top: Segment, h: Controls): ClauseMark | null {
  for (let mark = top; !isRoot(mark); mark = mark.parent) {
    if (mark.kind === CLAUSE && mark.h === h) return mark;
  }
  return null;
}

/** A clause belongs to whichever handler serves its effect at the send site. */
export function promptOf(clause: ClauseMark): Prompt | null {
  return lookup(clause.parent.targets, clause.effect);
}
