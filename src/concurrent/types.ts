import type { Eff, Effect } from "../core/index.js";

declare const forked: unique symbol;
declare const result: unique symbol;

/** In a row: the computation may wait, and needs `runConcurrent`, `simulate` or `explore`. */
export type Concurrent = Effect<"Concurrent">;

/** In a row: a forked child performs `E`. Only the handlers around the `scope` can serve it. */
export interface Forked<out E> {
  /** Only types live here. */
  readonly [forked]: E;
}

/** The row `E` outside a `scope`. */
export type Scoped<E> = E extends Forked<infer Child> ? Scoped<Child> : E;

/** What may be left in a row for a runner, which is a scope too. */
export type Runnable<E> = E | Concurrent | Forked<Runnable<E>>;

/** A running child, for `join` and `cancel`. */
export interface Fiber<out A> {
  /** Only types live here. */
  readonly [result]: A;
}

export type ResultOf<M> = M extends Eff<infer A, unknown> ? A : never;
export type RowOf<M> = M extends Eff<unknown, infer E> ? E : never;

export type { result };
