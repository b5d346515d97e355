declare const row: unique symbol;

/**
 * An immutable description of a computation that gives an `A` and may perform the effects in the union `E`.
 * It is safe to run any number of times. Inside `gen` and `fn`, `yield*` runs it.
 */
export interface Eff<out A, out E = never> {
  /** Only types live here. */
  readonly [row]: { readonly result: A; readonly effects: E };
  /** Transforms the result. */
  map<B>(f: (value: A) => B): Eff<B, E>;
  /** Runs this, then the computation that `f` makes of its result. */
  flatMap<B, F>(f: (value: A) => Eff<B, F>): Eff<B, E | F>;
  /** The same, for a function whose branches give different results or perform different effects. */
  flatMap<M extends Eff<unknown, unknown>>(
    f: (value: A) => M,
  ): Eff<M[typeof row]["result"], E | M[typeof row]["effects"]>;
  [Symbol.iterator](): Iterator<Yielded<E>, A, unknown>;
}

/** What `yield*` hands to the machine. It is no `Eff`, so that a `yield` without its star does not compile. */
export interface Yielded<out E> {
  readonly [row]: { readonly yielded: E };
}

export type { row };
