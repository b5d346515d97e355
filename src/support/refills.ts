/* Whoever empties a `Set` or `Map` and fills it again, behind the program's back, sends its iterators back to the start. */
const counts = /* @__PURE__ */ new WeakMap<object, number>();

/** Tells the loops over `collection` to find their places again. */
export function noteRefill(collection: object): void {
  counts.set(collection, refillsOf(collection) + 1);
}

export function refillsOf(collection: object): number {
  return counts.get(collection) ?? 0;
}
