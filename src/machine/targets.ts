/*
 * Note [Constant-time targets]
 *
 * Targets are an immutable list of bindings, so installing a handler, or going back to the targets of some
 * other site, costs one step. The first binding is checked directly. The rest are searched through a hash
 * trie, built from the trie of the bindings outside, with which it shares nearly everything.
 */
import type { EffectKey } from "./handler.js";
import type { Prompt } from "./segments.js";

export class Targets {
  table: Table | null = null;

  constructor(
    readonly effect: EffectKey | null,
    /** `null` where a mask has hidden the last handler. */
    readonly prompt: Prompt | null,
    readonly outer: Targets | null,
  ) {}
}

export const NO_TARGETS: Targets = new Targets(null, null, null);

/** The targets of code whose site is gone: see Note [Marks are resolved again] in segments.ts. */
export const LOST_TARGETS: Targets = new Targets(null, null, null);

export function bind(outer: Targets, effect: EffectKey, prompt: Prompt | null): Targets {
  // Only the two innermost bindings may wait for their tries, so that no send has more than that to catch up on.
  if (outer.outer?.table === null) tableOf(outer.outer);
  return new Targets(effect, prompt, outer.effect === effect ? outer.outer : outer);
}

export function lookup(targets: Targets, effect: EffectKey): Prompt | null {
  if (targets.effect === effect) return targets.prompt;
  const outer = targets.outer;
  if (outer === null) return null;
  let entry = (outer.table ?? tableOf(outer))[effect.id & SLOT_MASK];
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
  return (targets.table ??=
    effect && outer ? insert(tableOf(outer), effect.id, effect, prompt) : EMPTY_TABLE);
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
