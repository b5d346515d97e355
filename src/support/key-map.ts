/** A map that never changes in place: a binary trie on the bits of a hash. Its keys are compared as a `Map`'s are. */
export type KeyMap<V> = {
  readonly key: unknown;
  readonly value: V;
  readonly even: KeyMap<V>;
  readonly odd: KeyMap<V>;
} | null;

const numbers = /* @__PURE__ */ new WeakMap<object, number>();
let lastNumber = 0;

function hashOf(key: unknown): number {
  if (typeof key === "string") return hashOfText(key);
  const isUnique = Object(key) === key || (typeof key === "symbol" && Symbol.keyFor(key) === undefined);
  try {
    // Where the engine allows it, a symbol is a weak key too.
    if (isUnique) return numbers.get(key as object) ?? (numbers.set(key as object, ++lastNumber), lastNumber);
  } catch {
    // It then goes by its description.
  }
  return hashOfText(String(key));
}

function hashOfText(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++)
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x2c1b3c6d) ^ (hash >>> 13);
  return hash ^ (hash >>> 16);
}

function isSame(a: unknown, b: unknown): boolean {
  return a === b || (a !== a && b !== b);
}

export function findKey<V>(map: KeyMap<V>, key: unknown): KeyMap<V> {
  for (let bits = hashOf(key); map !== null && !isSame(map.key, key); bits >>>= 1)
    map = bits & 1 ? map.odd : map.even;
  return map;
}

export function withKey<V>(map: KeyMap<V>, key: unknown, value: V, bits = hashOf(key)): KeyMap<V> {
  if (map === null) return { key, value, even: null, odd: null };
  if (isSame(map.key, key)) return { key, value, even: map.even, odd: map.odd };
  const even = bits & 1 ? map.even : withKey(map.even, key, value, bits >>> 1);
  const odd = bits & 1 ? withKey(map.odd, key, value, bits >>> 1) : map.odd;
  return { key: map.key, value: map.value, even, odd };
}
