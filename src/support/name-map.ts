/** A map from names that never changes in place: a binary trie on the bits of a hash. */
export type NameMap<V> = {
  readonly name: string;
  readonly value: V;
  readonly even: NameMap<V>;
  readonly odd: NameMap<V>;
} | null;

function hashOf(name: string): number {
  let hash = 0;
  for (let i = 0; i < name.length; i++)
    hash = Math.imul(hash ^ name.charCodeAt(i), 0x2c1b3c6d) ^ (hash >>> 13);
  return hash ^ (hash >>> 16);
}

export function findName<V>(map: NameMap<V>, name: string): NameMap<V> {
  for (let bits = hashOf(name); map !== null && map.name !== name; bits >>>= 1)
    map = bits & 1 ? map.odd : map.even;
  return map;
}

export function withName<V>(map: NameMap<V>, name: string, value: V, bits = hashOf(name)): NameMap<V> {
  if (map === null || map.name === name) return { name, value, even: map && map.even, odd: map && map.odd };
  const even = bits & 1 ? map.even : withName(map.even, name, value, bits >>> 1);
  const odd = bits & 1 ? withName(map.odd, name, value, bits >>> 1) : map.odd;
  return { name: map.name, value: map.value, even, odd };
}
