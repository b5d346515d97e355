/*
 * Note [Constant-time targets]
 *
 * Targets say which prompt serves each effect. They are an immutable list of bindings, so it takes one step to install a
 * handler, or to go back to the targets of another site. Every segment heads such a list: a prompt is the binding of its
 * own effect, and any other mark binds nothing and only points to the rest. The first few bindings are searched in
 * order, and the others through a map, which shares nearly everything with the map of the bindings outside.
 */
import { findNumber, NO_NUMBERS, withNumber, type NumberMap } from "../../support/number-map.js";
import type { Prompt } from "./segments.js";

export interface Targets {
  /** The effect that this first binding is for, or `NO_EFFECT`. V8 compares numbers faster than objects. */
  readonly effectId: number;
  outer: Targets | null;
  /** The map of the bindings from here on, or else at most how many a search passes before it comes to one. */
  index: NumberMap<Prompt | null> | number;
  /** Only a binding that is not itself a prompt has this. It is `null` where a mask has hidden the last handler. */
  readonly servedBy?: Prompt | null;
}

export const NO_EFFECT = -1;

/** The targets of code whose site is gone: see Note [Marks are resolved again] in segments.ts. */
export const LOST_TARGETS: Targets = { effectId: NO_EFFECT, outer: null, index: 0 };

export function lookup(targets: Targets, effectId: number): Prompt | null {
  for (let binding: Targets | null = targets; binding !== null; binding = binding.outer) {
    if (binding.effectId === effectId) return promptIn(binding);
    if (typeof binding.index !== "number") return findNumber(binding.index, effectId);
  }
  return null;
}

function promptIn(binding: Targets): Prompt | null {
  // A binding that names no prompt is one.
  return binding.servedBy === undefined ? (binding as Prompt) : binding.servedBy;
}

/** `targets`, from their first binding on. */
export function bindingsOf(targets: Targets): Targets | null {
  return targets.effectId === NO_EFFECT ? targets.outer : targets;
}

/** What a new binding of an effect leaves in sight of `targets`. */
export function behind(targets: Targets, effectId: number): Targets | null {
  const first = bindingsOf(targets);
  return first !== null && first.effectId === effectId ? first.outer : first;
}

/** `targets`, but with an effect served by a prompt that stands somewhere else. */
export function rebind(targets: Targets, effectId: number, servedBy: Prompt | null): Targets {
  const outer = behind(targets, effectId);
  return { effectId, outer, index: indexBefore(outer), servedBy };
}

const MAX_UNINDEXED = 6;

/** The `index` of a new binding in front of `outer`. */
export function indexBefore(outer: Targets | null): number {
  if (outer === null || typeof outer.index !== "number") return 1;
  if (outer.index < MAX_UNINDEXED) return outer.index + 1;
  mapOf(outer);
  return 1;
}

function mapOf(binding: Targets | null): NumberMap<Prompt | null> {
  if (binding === null || binding === LOST_TARGETS) return NO_NUMBERS;
  const { effectId, outer, index } = binding;
  if (typeof index !== "number") return index;
  return (binding.index = withNumber(mapOf(outer), effectId, promptIn(binding)));
}
