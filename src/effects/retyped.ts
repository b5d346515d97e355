/** The `of` of an effect. It exists to change a type and nothing else, which only a cast can do. */
export function retyped(self: object): () => never {
  return () => self as never;
}
