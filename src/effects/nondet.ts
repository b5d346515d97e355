import {
  effect,
  fn,
  handleWith,
  pure,
  type Eff,
  type Effect,
  type Found,
  type Gen,
  type Without,
} from "../core/index.js";
import { check } from "../machine/diagnostics/checks.js";
import { CutCount } from "./support/pruning.js";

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
  oneOf: (...branches) => self.choose(branches).flatMap(itself) as Eff<never>,
}));

/** Apart, to spare each `oneOf` a closure. */
function itself<A>(value: A): A {
  return value;
}

/** A handler keeps whether it has set up a store for counts of cuts: see Note [Whose cut it is]. */
const NO_COUNTS = undefined as true | undefined;

/** Results as a tree, so that joining those of two branches takes one step. */
type Results<A> = null | { readonly value: A } | { readonly left: Results<A>; readonly right: Results<A> };

/** Handles NonDet depth first, and gives every result, left to right. */
export function runNonDetAll<A, E>(body: Eff<A, E>): Eff<A[], Without<E, NonDet>> {
  return handleWith(NonDet, NO_COUNTS, body, (value) => pure<Results<A>>({ value }), {
    empty: (h) => h.abort(null),
    choose: (h, offered, cut?: unknown) => {
      const items = copyChoices(offered);
      if (items.length === 0) return h.abort(null);
      if (!(cut instanceof CutCount)) return h.control((k) => tryEach(k, items));
      return h
        .get()
        .flatMap((hasCounts) =>
          h.set(true).flatMap(() => h.control((k) => cut.attach(hasCounts, tryEach(k, items)))),
        );
    },
  }).map(flatten);
}

const tryEach = /* @__PURE__ */ fn(function* runNonDetAll<A, E>(
  k: (item: unknown) => Eff<Results<A>, E>,
  items: unknown[],
): Gen<Results<A>, E> {
  const last = items.length - 1;
  let results: Results<A> = null;
  for (let index = 0; index < last; index++) results = join(results, yield* k(items[index]));
  // With nothing to join it to, the last branch is a tail call, so a loop of choices that fail takes no space.
  return results === null ? yield* k(items[last]) : join(results, yield* k(items[last]));
});

function join<A>(left: Results<A>, right: Results<A>): Results<A> {
  return left && right ? { left, right } : (left ?? right);
}

/** Handles NonDet depth first, and stops at the first result. */
export function runNonDetFirst<A, E>(body: Eff<A, E>): Eff<Found<A>, Without<E, NonDet>> {
  return handleWith(NonDet, NO_COUNTS, body, (value) => pure<Found<A>>({ ok: true, value }), {
    empty: (h) => h.abort({ ok: false }),
    choose: (h, offered, cut?: unknown) => {
      const items = copyChoices(offered);
      if (items.length === 0) return h.abort({ ok: false });
      if (!(cut instanceof CutCount)) return h.control((k) => tryUntilFound(k, items));
      return h
        .get()
        .flatMap((hasCounts) =>
          h.set(true).flatMap(() => h.control((k) => cut.attach(hasCounts, tryUntilFound(k, items)))),
        );
    },
  });
}

const tryUntilFound = /* @__PURE__ */ fn(function* runNonDetFirst<A, E>(
  k: (item: unknown) => Eff<Found<A>, E>,
  items: unknown[],
): Gen<Found<A>, E> {
  const last = items.length - 1;
  for (let index = 0; index < last; index++) {
    const found = yield* k(items[index]);
    if (found.ok) return found;
  }
  return yield* k(items[last]);
});

/** A copy, because an early branch may change the array before a later one has had its item. */
export function copyChoices(items: readonly unknown[]): unknown[] {
  check(
    Array.isArray(items),
    "The items of NonDet.choose",
    "an array (spread any other iterable: [...items])",
    items,
  );
  return items.slice();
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
