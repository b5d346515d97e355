import type { Eff, Effect } from "../core/index.js";
import type { Forked } from "../core/types.js";

declare const result: unique symbol;

/** In a row: the computation may wait, and needs `runConcurrent`, `simulate` or `explore`. */
export type Concurrent = Effect<"Concurrent">;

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

export type { Forked, result };
