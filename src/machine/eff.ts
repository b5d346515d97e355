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
  flatMap<B, F = never>(f: (value: A) => Eff<B, F>): Eff<B, E | F>;
  /** The same, for a function whose branches give different results or perform different effects. */
  flatMap<M extends Eff<unknown, unknown>>(f: (value: A) => M): Eff<ValueOf<M>, E | EffectsOf<M>>;
  /** Gives this to the first function, its result to the next, and so on. Handlers then read from the inside out. */
  pipe<B>(b: (m: Eff<A, E>) => B): B;
  pipe<B, C>(b: (m: Eff<A, E>) => B, c: (m: B) => C): C;
  pipe<B, C, D>(b: (m: Eff<A, E>) => B, c: (m: B) => C, d: (m: C) => D): D;
  pipe<B, C, D, F>(b: (m: Eff<A, E>) => B, c: (m: B) => C, d: (m: C) => D, f: (m: D) => F): F;
  pipe<B, C, D, F, G>(
    b: (m: Eff<A, E>) => B,
    c: (m: B) => C,
    d: (m: C) => D,
    f: (m: D) => F,
    g: (m: F) => G,
  ): G;
  pipe<B, C, D, F, G, H>(
    b: (m: Eff<A, E>) => B,
    c: (m: B) => C,
    d: (m: C) => D,
    f: (m: D) => F,
    g: (m: F) => G,
    h: (m: G) => H,
  ): H;
  pipe<B, C, D, F, G, H, I>(
    b: (m: Eff<A, E>) => B,
    c: (m: B) => C,
    d: (m: C) => D,
    f: (m: D) => F,
    g: (m: F) => G,
    h: (m: G) => H,
    i: (m: H) => I,
  ): I;
  pipe<B, C, D, F, G, H, I, J>(
    b: (m: Eff<A, E>) => B,
    c: (m: B) => C,
    d: (m: C) => D,
    f: (m: D) => F,
    g: (m: F) => G,
    h: (m: G) => H,
    i: (m: H) => I,
    j: (m: I) => J,
  ): J;
  [Symbol.iterator](): Iterator<Yielded<E>, A, unknown>;
}

/** What an `Eff`, or any of a union of them, gives and performs. */
export type ValueOf<M extends Eff<unknown, unknown>> = M[typeof row]["result"];
export type EffectsOf<M extends Eff<unknown, unknown>> = M[typeof row]["effects"];

/** What `yield*` hands to the machine. It is no `Eff`, so that a `yield` without its star does not compile. */
export interface Yielded<out E> {
  readonly [row]: { readonly yielded: E };
}

export type { row };
