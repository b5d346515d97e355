/** A map from small whole numbers that never changes in place: a 16-way trie on the bits of the key. */
export type NumberMap<V> = readonly (Entry<V> | null)[];

interface Entry<V> {
  readonly key: number;
  readonly value: V;
  /** The other keys that fell into this slot. */
  readonly below: NumberMap<V>;
}

const SLOT_BITS = 4;
const SLOT_MASK = 15;

export const NO_NUMBERS: NumberMap<never> = Array(SLOT_MASK + 1).fill(null);

export function findNumber<V>(map: NumberMap<V>, key: number): V | null {
  let entry = map[key & SLOT_MASK];
  for (let bits = key >>> SLOT_BITS; entry !== null; bits >>>= SLOT_BITS) {
    if (entry.key === key) return entry.value;
    entry = entry.below[bits & SLOT_MASK];
  }
  return null;
}

export function withNumber<V>(map: NumberMap<V>, key: number, value: V, bits = key): NumberMap<V> {
  const copy = map.slice();
  const entry = map[bits & SLOT_MASK];
  copy[bits & SLOT_MASK] =
    entry === null || entry.key === key
      ? { key, value, below: entry?.below ?? NO_NUMBERS }
      : { ...entry, below: withNumber(entry.below, key, value, bits >>> SLOT_BITS) };
  return copy;
}
