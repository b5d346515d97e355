/*
 * Note [Constant-time targets]
 *
 * Targets are an immutable list of bindings, so installing a handler, or going back to the targets of some
 * other site, costs one step. The first few bindings are searched in order. The rest are searched through a hash
 * trie, built from the trie of the bindings outside, with which it shares nearly everything.
 */
import type { EffectKey } from "./handler.js";
import type { Prompt } from "./segments.js";

export class Targets {
  table: Table | null = null;
  /** At most how many bindings a search passes before it comes to a trie. */
  unindexed: number;

  constructor(
    readonly effect: EffectKey | null,
    /** `null` where a mask has hidden the last handler. */
    readonly prompt: Prompt | null,
    readonly outer: Targets | null,
  ) {
    this.unindexed = outer === null ? 0 : outer.unindexed + 1;
  }
}

export const NO_TARGETS: Targets = new Targets(null, null, null);

/** The targets of code whose site is gone: see Note [Marks are resolved again] in segments.ts. */
export const LOST_TARGETS: Targets = new Targets(null, null, null);

const MAX_UNINDEXED = 6;

export function bind(targets: Targets, effect: EffectKey, prompt: Prompt | null): Targets {
  const outer = targets.effect === effect && targets.outer !== null ? targets.outer : targets;
  if (outer.unindexed >= MAX_UNINDEXED) tableOf(outer);
  return new Targets(effect, prompt, outer);
}

export function lookup(targets: Targets, effect: EffectKey): Prompt | null {
  return targets.effect === effect ? targets.prompt : search(targets, effect);
}

function search(targets: Targets, effect: EffectKey): Prompt | null {
  for (let binding: Targets | null = targets; binding !== null; binding = binding.outer) {
    if (binding.effect === effect) return binding.prompt;
    if (binding.table !== null) return find(binding.table, effect);
  }
  return null;
}

function find(table: Table, effect: EffectKey): Prompt | null {
  let entry = table[effect.id & SLOT_MASK];
  for (let hash = effect.id >>> SLOT_BITS; entry !== null; hash >>>= SLOT_BITS) {
    if (entry.effect === effect) return entry.prompt;
    entry = entry.below[hash & SLOT_MASK];
  }
  return null;
}

const SLOT_BITS = 4;
const SLOT_MASK = 15;

type Table = readonly (Entry | null)[];

interface Entry {
  readonly effect: EffectKey;
  readonly prompt: Prompt | null;
  /** The other effects that fell into this slot. */
  readonly below: Table;
}

const EMPTY_TABLE: Table = Array(SLOT_MASK + 1).fill(null);

function tableOf(targets: Targets): Table {
  const { effect, prompt, outer } = targets;
  if (effect === null || outer === null) return EMPTY_TABLE;
  targets.unindexed = 0;
  return (targets.table ??= insert(tableOf(outer), effect.id, effect, prompt));
}

function insert(table: Table, hash: number, effect: EffectKey, prompt: Prompt | null): Table {
  const copy = table.slice();
  const entry = table[hash & SLOT_MASK];
  copy[hash & SLOT_MASK] =
    entry === null || entry.effect === effect
      ? { effect, prompt, below: entry?.below ?? EMPTY_TABLE }
      : { ...entry, below: insert(entry.below, hash >>> SLOT_BITS, effect, prompt) };
  return copy;
}
