import type { Eff } from "../../core/index.js";

/** The `of` of an effect. It exists to change a type and nothing else, which only a cast can do. */
export function retyped(self: object): () => never {
  return () => self as never;
}

/**
 * Gives `m` the row that its place asks for. TypeScript cannot work out that handling a private effect leaves a
 * generic row as it was, nor that handling an effect twice is as good as once.
 */
export function withRow<A, E = never>(m: Eff<A, unknown>): Eff<A, E> {
  return m as Eff<A, E>;
}
