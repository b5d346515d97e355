/* What a journal needs beyond the public API, and the only file here that touches the machine. */
import { FIBER } from "../../concurrent/scheduler/switching.js";
import { abortTarget, isCancellation } from "../../core/abort-targets.js";
import { definitionOf } from "../../core/effect.js";
import type { AnyEffect, Eff } from "../../core/index.js";
import { keeperOf } from "../../core/keeping.js";
import { Computation, execute } from "../../machine/kernel/computation.js";
import type { Controls, Handler } from "../../machine/kernel/handlers.js";
import { CLAUSE, findClause, isRoot, PROMPT, promptOf, WATCH } from "../../machine/kernel/segments.js";
import type { Prompt, Segment } from "../../machine/kernel/segments.js";
import type { Watcher } from "../../machine/kernel/slices.js";
import { handleStep } from "../../machine/steps.js";
import { promptsIn } from "../../machine/walks.js";
import { watchStep } from "../../machine/watching.js";
import { Tally } from "../../support/tally.js";

export { Forking } from "../../concurrent/forking.js";
export { withFix } from "../../core/effect.js";

export function isEff(value: unknown): boolean {
  return value instanceof Computation;
}

export function nameOf(effect: AnyEffect): string {
  return definitionOf(effect, "journal", "Each effect of journal").name;
}

export function idOf(effect: AnyEffect): number {
  return definitionOf(effect, "journal").id;
}

/** One mark in this many is remembered, so that the walks from a deep stack do not add up to quadratic time. */
const STRIDE = 32;

/** Whether a fiber has been started above the prompt that keeps `kept`. `passed` has marks from which none was found. */
export function isInFiberAbove(kept: object, passed: WeakSet<object>): Eff<boolean> {
  return new Computation(isInFiberAboveStep, kept, passed);
}

function isInFiberAboveStep(top: Segment, _room: number, kept: object, passed: WeakSet<object>): boolean {
  const landmarks = [];
  for (let mark = top; mark.kept !== kept && !isRoot(mark); mark = mark.parent) {
    if (mark.subject === FIBER) return true;
    if (mark.depth % STRIDE !== 0) continue;
    if (passed.has(mark)) break;
    landmarks.push(mark);
  }
  for (const mark of landmarks) passed.add(mark);
  return false;
}

export interface KeptValue {
  readonly effect: string;
  readonly value: unknown;
}

/** What the handlers above the prompt that keeps `kept` keep themselves, innermost first. */
export function keptAbove(kept: object): Eff<KeptValue[]> {
  return new Computation(keptAboveStep, kept);
}

function keptAboveStep(top: Segment, _room: number, kept: object): KeptValue[] {
  const values = [];
  for (let mark = top; mark.kept !== kept && !isRoot(mark); mark = mark.parent) {
    const value = mark.kept instanceof Tally ? mark.kept.count : mark.kept;
    if (mark.kind === PROMPT) values.push({ effect: mark.subject.effect.name, value });
    // A store changes its version in place until it is captured. After this, a change replaces what its prompt keeps.
    keeperOf(mark)?.captured(false);
  }
  return values;
}

/** What the handlers of `effect` keep, innermost first: all on the stack, or those under the gate of `h`. */
export function keptFor(effect: AnyEffect, h?: object): Eff<unknown[]> {
  return new Computation(keptForStep, idOf(effect), h);
}

function keptForStep(top: Segment, _room: number, effectId: number, h: Controls | undefined): unknown[] {
  const values = [];
  for (let mark = h ? gateOf(top, h).parent : top; !isRoot(mark); mark = mark.parent)
    if (mark.kind === PROMPT && mark.subject.effect.id === effectId) values.push(mark.kept);
  return values;
}

/** `h` is that of a running clause of the gate. */
function gateOf(top: Segment, h: Controls): Prompt {
  const clause = findClause(top, h);
  return (clause && promptOf(clause)) as Prompt;
}

/** For the start of a finalizer that an abort has called: whether it is a handler's, and no discard or cancellation. */
export function isAbortedByHandler(): Eff<boolean> {
  return abortTarget.map((target) => target !== null && !isCancellation(target));
}

const PEEKS: Watcher = { forPeek: () => ({ subject: PEEKS, kept: true }) };

/** Runs `gated`, whose clauses can then ask `isPeeked`. */
export function noticingPeeks<A, E>(gated: Eff<A, E>): Eff<A, E> {
  return new Computation(watchStep, PEEKS, false, gated);
}

/** Whether the gate of `h` is the copy that a `peek` has made. */
export function isPeeked(h: object): Eff<boolean> {
  return new Computation(isPeekedStep, h);
}

function isPeekedStep(top: Segment, _room: number, h: Controls): boolean {
  const under = gateOf(top, h).parent;
  return under.subject === PEEKS && under.kept === true;
}

export interface Fence {
  /** The ids of the effects whose handlers are the journal's own. */
  readonly except: ReadonlySet<number>;
  refuse(effect: string): never;
}

/**
 * Runs `m` in the clause of `h`, under a handler that refuses for each effect that is handled inside the journal. Only
 * `h.locally` sends to these, and would otherwise reach a handler outside the journal in place of the sender's.
 */
export function fenced<A, E>(h: object, fence: Fence, m: Eff<A, E>): Eff<A, E> {
  return new Computation(fencedStep, h, fence, m);
}

function fencedStep(top: Segment, room: number, h: Controls, fence: Fence, m: Computation): unknown {
  const { depth } = gateOf(top, h);
  let site = top;
  while (site.kind === CLAUSE || site.kind === WATCH) site = site.parent;
  for (const { subject, depth: height } of promptsIn(site))
    if (height > depth && subject.clauses.length > 0 && !fence.except.has(subject.effect.id))
      m = new Computation(handleStep, refusing(subject, fence), m);
  return execute(top, room, m);
}

function refusing(handler: Handler, { refuse }: Fence): Handler {
  const { effect, clauses } = handler;
  return {
    ...handler,
    clauses: clauses.map(() => () => refuse(effect.name)),
    directClauses: clauses.map(() => null),
    exit: undefined,
  };
}
