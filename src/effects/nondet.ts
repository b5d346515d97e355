import { ArgumentError, effect, handle, pure, type Eff, type Effect, type Without } from "../core/index.js";

/** Choice and failure. Its handlers resume many times. */
export interface NonDet extends Effect<"NonDet", "guard" | "oneOf"> {
  /** One branch for each item. */
  choose<A>(items: readonly A[]): Eff<A, NonDet>;
  /** Ends this branch with no result. */
  empty(): Eff<never, NonDet>;
  /** Ends this branch unless `condition` holds. */
  guard(condition: boolean): Eff<void, NonDet>;
  /** One branch for each computation. */
  oneOf<Branches extends Eff<unknown, unknown>[]>(...branches: Branches): Either<Branches[number]>;
}

type Either<M> = Eff<
  M extends Eff<infer A, unknown> ? A : never,
  NonDet | (M extends Eff<unknown, infer E> ? E : never)
>;

export const NonDet: NonDet = /* @__PURE__ */ effect<NonDet>("NonDet", ["choose", "empty"], (self) => ({
  guard: (condition) => (condition ? pure(undefined) : self.empty()),
  // A callback cannot say that its result depends on which member of the union it was given.
  oneOf: (...branches) => self.choose(branches).flatMap((branch) => branch) as Eff<never>,
}));

/** Results as a tree, so that joining those of two branches takes one step. */
type Results<A> = null | { readonly value: A } | { readonly left: Results<A>; readonly right: Results<A> };

/** Handles NonDet depth first, and gives every result, left to right. */
export function runNonDetAll<A, E>(body: Eff<A, E>): Eff<A[], Without<E, NonDet>> {
  return handle(NonDet, body, (value) => pure<Results<A>>({ value }), {
    empty: (h) => h.abort(null),
    choose: (h, offered) => {
      const items = copyChoices(offered);
      if (items.length === 0) return h.abort(null);
      return h.control((k) => {
        const from = (index: number, left: Results<A>): Eff<Results<A>, Without<E, NonDet>> => {
          const isLast = index === items.length - 1;
          if (isLast && left === null) return k(items[index]);
          return k(items[index]).flatMap((right) => {
            const both = left && right ? { left, right } : (left ?? right);
            return isLast ? pure(both) : from(index + 1, both);
          });
        };
        return from(0, null);
      });
    },
  }).map(flatten);
}

/** The first result of a search, if there is one. */
export type Found<A> = { readonly ok: true; readonly value: A } | { readonly ok: false };

/** Handles NonDet depth first, and stops at the first result. */
export function runNonDetFirst<A, E>(body: Eff<A, E>): Eff<Found<A>, Without<E, NonDet>> {
  return handle(NonDet, body, (value) => pure<Found<A>>({ ok: true, value }), {
    empty: (h) => h.abort({ ok: false }),
    choose: (h, offered) => {
      const items = copyChoices(offered);
      if (items.length === 0) return h.abort({ ok: false });
      return h.control((k) => {
        const from = (index: number): Eff<Found<A>, Without<E, NonDet>> =>
          index === items.length - 1
            ? k(items[index])
            : k(items[index]).flatMap((found) => (found.ok ? pure(found) : from(index + 1)));
        return from(0);
      });
    },
  });
}

/** A copy, because an early branch may change the array before a later one has had its item. */
export function copyChoices(items: readonly unknown[]): unknown[] {
  if (Array.isArray(items)) return items.slice();
  throw new ArgumentError("NonDet.choose needs an array. Spread any other iterable: [...items].");
}

function flatten<A>(results: Results<A>): A[] {
  const values: A[] = [];
  const pending = [results];
  while (pending.length > 0) {
    const next = pending.pop();
    if (!next) continue;
    if ("value" in next) values.push(next.value);
    else pending.push(next.right, next.left);
  }
  return values;
}
