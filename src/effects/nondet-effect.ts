import { effect, pure, type Eff, type Effect } from "../core/index.js";
import { check } from "../machine/diagnostics/checks.js";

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
