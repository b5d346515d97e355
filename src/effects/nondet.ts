import { fn, handleWith, lazy, pure, type Eff, type Found, type Gen, type Without } from "../core/index.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import { Cut } from "./cut.js";
import { copyChoices, NonDet } from "./nondet-effect.js";
import { NOT_KEPT, prunably } from "./support/handover.js";

export { NonDet };

/** Results as a tree, so that joining those of two branches takes one step. */
type Results<A> = null | { readonly value: A } | { readonly left: Results<A>; readonly right: Results<A> };

/** Handles NonDet depth first, and gives every result, left to right. */
export function runNonDetAll<A, E>(body: Eff<A, E>): Eff<A[], Without<E, NonDet>> {
  requireEff(body, "The body of a handler");
  return lazy(() => {
    const cuts = Cut.support();
    const tryWithCuts = prunably<Results<A>>(cuts, (results) => results !== null, join);
    return handleWith(NonDet, NOT_KEPT, body, (value) => pure<Results<A>>({ value }), {
      empty: (h) => h.abort(null),
      choose: (h, offered) => {
        const items = copyChoices(offered);
        if (items.length === 0) return h.abort(null);
        if (!cuts.isNeeded()) return h.control((k) => tryEach(k, items));
        return h
          .get()
          .flatMap((isKept) =>
            h.set(true).flatMap(() => h.control((k) => tryWithCuts(k, items, offered, isKept))),
          );
      },
    });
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

/** Handles NonDet depth first, and stops at the first result. */
export function runNonDetFirst<A, E>(body: Eff<A, E>): Eff<Found<A>, Without<E, NonDet>> {
  requireEff(body, "The body of a handler");
  return lazy(() => {
    const cuts = Cut.support();
    const tryWithCuts = prunably<Found<A>>(cuts, (found) => found.ok);
    return handleWith(NonDet, NOT_KEPT, body, (value) => pure<Found<A>>({ ok: true, value }), {
      empty: (h) => h.abort({ ok: false }),
      choose: (h, offered) => {
        const items = copyChoices(offered);
        if (items.length === 0) return h.abort({ ok: false });
        if (!cuts.isNeeded()) return h.control((k) => tryUntilFound(k, items));
        return h
          .get()
          .flatMap((isKept) =>
            h.set(true).flatMap(() => h.control((k) => tryWithCuts(k, items, offered, isKept))),
          );
      },
    });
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
