import type { Eff, Yielded } from "../machine/eff.js";

declare const identity: unique symbol;
declare const outer: unique symbol;
declare const forked: unique symbol;

/**
 * What the interface of an effect extends. Its methods are the operations, but for those named in `Helpers`,
 * which are built from the operations and need no clause.
 */
export interface Effect<Name extends string = string, Helpers extends string = never> {
  /** Only types live here. */
  readonly [identity]: { readonly name: Name; readonly helpers: Helpers };
}

export type AnyEffect = Effect<string, string>;
export type NameOf<S extends AnyEffect> = S[typeof identity]["name"];
export type HelperNames<S extends AnyEffect> = S[typeof identity]["helpers"] & keyof S;
/** The names of the operations of `S`, without its helpers. */
export type OperationNames<S extends AnyEffect> = Exclude<keyof S, S[typeof identity]["helpers"]> & string;

/** One use of an operation of `S`, as `interceptAll` shows it. */
export interface OperationCall<S extends AnyEffect> {
  /** The name of the effect. */
  readonly effect: NameOf<S>;
  readonly operation: OperationNames<S>;
  readonly args: readonly unknown[];
}

/** In a row: the effect `S`, sent past its innermost handler by `mask`. */
export interface Masked<out S> {
  /** Only types live here. */
  readonly [outer]: S;
}

type Unmasked<E> = E extends Masked<infer Inner> ? Unmasked<Inner> : E;

/** The row `E` after one handler for `S`. */
export type Without<E, S> = E extends S
  ? never
  : E extends Masked<infer Inner>
    ? Unmasked<Inner> extends S
      ? Inner
      : E
    : E;

/** The row `E` under one more `mask` of `S`. */
export type WithMask<E, S> = E extends unknown ? (Unmasked<E> extends S ? Masked<E> : E) : never;

/**
 * In the row that a runner takes: a message for each effect of `E` that is not `Allowed`. No effect is assignable to a
 * message, so this only changes what TypeScript says when it refuses a body. The branch that is never taken lets it
 * infer `E`, and the lookup by `Verdict` makes the whole as narrow as `never` while `E` is generic.
 */
export type NoHandler<E, Allowed = never> = (E extends unknown ? unknown : E) &
  { silent: never; named: Complaint<E, Allowed> }[Verdict<E>];

/**
 * Always `never`. Beside the type of a runner's body, it has `E` inferred as the whole row. That is needed where an allowed
 * effect is itself generic, for `NoHandler` alone might then be inferred from only that one.
 */
export type WholeRow<E> = (E extends unknown ? unknown : Eff<unknown, E>) &
  { silent: never; named: never }[Verdict<E>];

type Verdict<E> = E extends unknown ? (unknown extends E ? "silent" : "named") : never;

type Complaint<E, Allowed> = E extends Allowed
  ? never
  : E extends AnyEffect
    ? `${NameOf<E>} has no handler`
    : E extends Masked<infer Inner>
      ? `${Complaint<Inner, never>} outside its mask`
      : E extends Forked<infer Inner>
        ? Complaint<Inner, Allowed>
        : never;

/** In a row: a forked child performs `E`. Only the handlers around the `scope` can serve it. */
export interface Forked<out E> {
  /** Only types live here. */
  readonly [forked]: E;
}

/** The return type of a `function*` for `gen` or `fn`. A recursive one has to state it. */
export type Gen<A, E = never> = Generator<Yielded<E>, A, unknown>;

export type RowOfYields<Y> = Y extends Yielded<infer E> ? E : never;

/** The outcome of something that may fail. */
export type Result<A, X> =
  { readonly ok: true; readonly value: A } | { readonly ok: false; readonly error: X };

/** The first result of a search, if there is one. */
export type Found<A> = { readonly ok: true; readonly value: A } | { readonly ok: false };

/**
 * The rest of a computation, from a hole that takes a `B` to an answer `R`. Use it any number of times.
 * `E` is what it may still perform, and `Handled` the effect whose handler it carries, if any.
 */
export interface Continuation<B, R, E = never, Handled = never> {
  /** Resumes with `value` in the hole. */
  (value: B): Eff<R, E>;
  /** Resumes by running `m` in the hole, with the handlers of the site that sent the operation. */
  continueWith<F>(m: Eff<B, F>): Eff<R, E | Without<F, Handled>>;
  /** Resumes by throwing `error` in the hole. */
  throw(error: unknown): Eff<R, E>;
  /** Unwinds it from the hole, running its finalizers. */
  discard(): Eff<void, E>;
}

/**
 * The `h` of a clause for the effect `S`. The operation gives a `B`, the body gives an `A` and performs `E`,
 * `handle` gives an `R`, and the prompt keeps a `Kept`. `AtSite` are the other effects in the operation's own row,
 * which its sender has handlers for.
 */
export interface Controls<S, B, A, R, E, Kept = undefined, AtSite = never> {
  /** Runs `m` with the handlers of the `handle` site, this handler included. */
  liftH<X, F>(m: Eff<X, F>): Eff<X, OwnRow<F, S>>;
  /** Runs `m` with the handlers of the site that sent the operation. */
  locally<X, F>(m: Eff<X, F>): Eff<X, OwnRow<F, S | AtSite>>;
  /** Unwinds to the prompt, and makes `handle` give `result`. The exit handler does not run. */
  abort(result: R): Eff<never>;
  /** Removes the stack up to and including the prompt, and runs `body` in its place. `k` puts it all back. */
  control<F>(body: (k: Continuation<B, R, Without<E, S>, S | AtSite>) => Eff<R, F>): Eff<B, F>;
  /** Like `control`, but `k` holds neither the prompt nor the exit handler. */
  control0<F>(body: (k: Continuation<B, A, E, AtSite>) => Eff<R, F>): Eff<B, F>;
  /** The value that the prompt keeps: see `handleWith`. */
  get(): Eff<Kept>;
  /** Replaces the value that the prompt keeps. */
  set(value: Kept): Eff<void>;
}

/** A computation that an operation carries has the row `unknown` here; its sender has accounted for it. */
type OwnRow<F, S> = unknown extends F ? never : Without<F, S>;

/** Clauses filter `keyof S` by this: mapped over `OperationNames`, one written with `fn` would infer nothing. */
type IfOperation<S extends AnyEffect, O> = O extends OperationNames<S> ? O : never;

/** One clause for each operation of `S`. */
export type Clauses<S extends AnyEffect, A, R, E, Kept = undefined> = {
  [O in keyof S as IfOperation<S, O>]: S[O] extends (...args: infer P) => Eff<infer B, infer Row>
    ? (h: Controls<S, B, A, R, E, Kept, OwnRow<Row, S>>, ...args: P) => Eff<B, unknown>
    : never;
};

/** One clause for each operation of `S`, with no `h`. */
export type PlainClauses<S extends AnyEffect> = {
  [O in keyof S as IfOperation<S, O>]: S[O] extends (...args: infer P) => Eff<infer B, unknown>
    ? (...args: P) => Eff<B, unknown>
    : never;
};

/** Everything that the clauses `C` perform. */
export type RowOfClauses<C> = {
  [O in keyof C]: C[O] extends (...args: never) => infer M ? RowOfResult<M> : never;
}[keyof C];

/** A clause that only throws gives `never`, over which this distributes to nothing. */
type RowOfResult<M> = M extends Eff<unknown, infer F> ? F : never;

/** TypeScript cannot rename an interface, so each standard effect adds a member here: its copy, or `never`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
export interface KnownCopies<S, Name extends string> {}

type KnownCopy<S, Name extends string> = KnownCopies<S, Name>[keyof KnownCopies<S, Name>];

/**
 * The type of `copyEffect(effect, name)`. The copy of a State is a State, and so on. In the copy of any other
 * effect, a generic operation loses its type parameters.
 */
export type Copy<S extends AnyEffect, Name extends string> = [KnownCopy<S, Name>] extends [never]
  ? MappedCopy<S, Name>
  : KnownCopy<S, Name>;

type MappedCopy<S extends AnyEffect, Name extends string> = Effect<Name, HelperNames<S> & string> & {
  [O in keyof S & string]: S[O] extends (...args: infer P) => Eff<infer B, unknown>
    ? (...args: P) => Eff<B, MappedCopy<S, Name>>
    : never;
};
