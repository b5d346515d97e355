/* What a journal needs beyond the public API, and the only file here that touches the machine. */
import { FIBER } from "../../concurrent/scheduler/switching.js";
import { definitionOf } from "../../core/effect.js";
import type { AnyEffect, Eff } from "../../core/index.js";
import { keeperOf } from "../../core/keeping.js";
import { Computation } from "../../machine/kernel/computation.js";
import { isRoot, PROMPT, type Segment } from "../../machine/kernel/segments.js";

export { withFix } from "../../core/effect.js";

export function isEff(value: unknown): boolean {
  return value instanceof Computation;
}

export function nameOf(effect: AnyEffect): string {
  return definitionOf(effect, "journal", "Each effect of journal").name;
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
    if (mark.kind === PROMPT) values.push({ effect: mark.subject.effect.name, value: mark.kept });
    // A store changes its version in place until it is captured. After this, a change replaces what its prompt keeps.
    keeperOf(mark)?.captured(false);
  }
  return values;
}
