/*
 * Note [Constant-time targets]
 *
 * Targets are an immutable list of bindings, so installing a handler, or going back to the targets of some
 * other site, costs one step. Every segment heads such a list: a prompt is the binding of its own effect, and any other
 * mark binds nothing and only points to the rest. The first few bindings are searched in order. The others are searched
 * through a hash trie, built from the trie of the bindings outside, with which it shares nearly everything.
 */
import type { Prompt } from "./segments.js";

export interface Targets {
  /** The effect that this first binding is for, or `NO_EFFECT`. V8 compares numbers faster than objects. */
  readonly effectId: number;
  outer: Targets | null;
  /** The trie of the bindings from here on, or else at most how many a search passes before it comes to one. */
  index: Table | number;
  /** Only a binding that is not itself a prompt has this. It is `null` where a mask has hidden the last handler. */
  readonly servedBy?: Prompt | null;
}

export const NO_EFFECT = -1;

/** The targets of code whose site is gone: see Note [Marks are resolved again] in segments.ts. */
export const LOST_TARGETS: Targets = { effectId: NO_EFFECT, outer: null, index: 0 };

const MAX_UNINDEXED = 6;

/** `targets`, from their first binding on. */
export function bindingsOf(targets: Targets): Targets | null {
  return targets.effectId === NO_EFFECT ? targets.outer : targets;
}

/** What a new binding of an effect leaves in sight of `targets`. */
export function behind(targets: Targets, effectId: number): Targets | null {
  const first = bindingsOf(targets);
  return first !== null && first.effectId === effectId ? first.outer : first;
}

/** The `index` of a new binding in front of `outer`. */
export function indexBefore(outer: Targets | null): number {
  if (outer === null || typeof outer.index !== "number") return 1;
  if (outer.index < MAX_UNINDEXED) return outer.index + 1;
  tableOf(outer);
  return 1;
}

/** `targets`, but with an effect served by a prompt that stands somewhere else. */
export function rebind(targets: Targets, effectId: number, servedBy: Prompt | null): Targets {
  const outer = behind(targets, effectId);
  return { effectId, outer, index: indexBefore(outer), servedBy };
}

export function lookup(targets: Targets, effectId: number): Prompt | null {
  for (let binding: Targets | null = targets; binding !== null; binding = binding.outer) {
    if (binding.effectId === effectId) return promptIn(binding);
    if (typeof binding.index !== "number") return find(binding.index, effectId);
  }
  return null;
}

function promptIn(binding: Targets): Prompt | null {
  // A binding that names no prompt is one.
  return binding.servedBy === undefined ? (binding as Prompt) : binding.servedBy;
}

/** The prompt that serves each effect, innermost first, among the first `limit` bindings. */
export function promptsIn(targets: Targets, limit = Infinity): Set<Prompt> {
  const prompts = new Set<Prompt>();
  for (let binding = bindingsOf(targets); binding !== null && limit-- > 0; binding = binding.outer) {
    const prompt = binding === LOST_TARGETS ? null : lookup(targets, binding.effectId);
    if (prompt !== null) prompts.add(prompt);
  }
  return prompts;
}

export function areLost(targets: Targets): boolean {
  while (targets.outer !== null) targets = targets.outer;
  return targets === LOST_TARGETS;
}

const SLOT_BITS = 4;
const SLOT_MASK = 15;

type Table = readonly (Entry | null)[];

interface Entry {
  readonly effectId: number;
  readonly prompt: Prompt | null;
  /** The other effects that fell into this slot. */
  readonly below: Table;
}

const EMPTY_TABLE: Table = Array(SLOT_MASK + 1).fill(null);

function find(table: Table, effectId: number): Prompt | null {
  let entry = table[effectId & SLOT_MASK];
  for (let hash = effectId >>> SLOT_BITS; entry !== null; hash >>>= SLOT_BITS) {
    if (entry.effectId === effectId) return entry.prompt;
    entry = entry.below[hash & SLOT_MASK];
  }
  return null;
}

function tableOf(binding: Targets | null): Table {
  if (binding === null || binding === LOST_TARGETS) return EMPTY_TABLE;
  const { effectId, outer, index } = binding;
  if (typeof index !== "number") return index;
  return (binding.index = insert(tableOf(outer), effectId, effectId, promptIn(binding)));
}

function insert(table: Table, hash: number, effectId: number, prompt: Prompt | null): Table {
  const copy = table.slice();
  const entry = table[hash & SLOT_MASK];
  copy[hash & SLOT_MASK] =
    entry === null || entry.effectId === effectId
      ? { effectId, prompt, below: entry?.below ?? EMPTY_TABLE }
      : { ...entry, below: insert(entry.below, hash >>> SLOT_BITS, effectId, prompt) };
  return copy;
}
