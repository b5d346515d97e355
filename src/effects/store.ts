import { effect, handleWith, lazy, pure } from "../core/index.js";
import type { Eff, Effect, Without } from "../core/index.js";
import { keeping } from "../core/keeping.js";
import { check, requireEff, requireFunction } from "../machine/diagnostics/checks.js";
import { isObject, meantToBeShared, natureOf } from "../support/object-kinds.js";
import { Cell, History, type Version } from "../support/versions.js";
import { Owner, OwnershipError, OwnRequest } from "./support/owner.js";

export { OwnershipError };

declare const content: unique symbol;

/** A mutable reference to a `T`. Its value belongs to the branch. */
export interface StoreRef<in out T> {
  /** Only types live here. */
  readonly [content]: (value: T) => T;
}

/** Any number of references, which backtrack as a State does. */
export interface Store extends Effect<"Store", "modify" | "own"> {
  ref<T>(value: T): Eff<StoreRef<T>, Store>;
  get<T>(ref: StoreRef<T>): Eff<T, Store>;
  set<T>(ref: StoreRef<T>, value: NoInfer<T>): Eff<void, Store>;
  modify<T>(ref: StoreRef<T>, f: (value: T) => NoInfer<T>): Eff<void, Store>;
  /** Gives `object` back. From now on, all that can be reached from it belongs to the branch, up to what is `shared`. */
  own<T extends object>(object: T): Eff<T, Store>;
}

export const Store: Store = /* @__PURE__ */ effect<Store>("Store", ["ref", "get", "set"], (self) => ({
  modify: (ref, f) => {
    requireFunction(f, "The function of Store.modify");
    return self.get(ref).flatMap((value) => self.set(ref, f(value)));
  },
  own: (object) => {
    const isData = isObject(object) && (natureOf(object).kind !== null || meantToBeShared.has(object));
    check(
      isData,
      "The argument of Store.own",
      "an object, an array or a collection of the program's own",
      object,
    );
    return lazy(() => {
      const request = new OwnRequest(object);
      return self.ref(request).map(() => {
        if (request.isGranted) return object;
        throw new OwnershipError(
          "Store.own needs runStore, but another handler serves Store here. Use runStore, or have that " +
            "handler's clause for ref pass its argument on to one.",
        );
      });
    });
  },
}));

/** A reference was used under another `runStore` than the one that made it, or in a branch that never made it. */
export class ForeignReferenceError extends Error {
  override readonly name = "ForeignReferenceError";
}

/** Handles Store. Inside a handler that resumes many times, each branch has its own values; outside, all share them. */
export function runStore<A, E>(body: Eff<A, E>): Eff<A, Without<E, Store>> {
  requireEff(body, "The body of runStore");
  return lazy(() => {
    const history = new History();
    const owner = new Owner(history);
    // The prompt keeps the branch's version.
    const served = handleWith(Store, history.current, body, (result) => pure(owner.detach(result)), {
      ref: (h, value) =>
        h.get().flatMap((version) => {
          if (OwnRequest.is(value)) owner.grant(value);
          history.checkOut(version);
          const cell = new Cell(history.era(), value);
          // A cell is all that there is to a reference, and its type is only a label.
          return h.set(history.current).map(() => cell as never);
        }),
      get: (h, ref) => h.get().flatMap((version) => pure(cellOf(ref, history, version).content)),
      set: (h, ref, value) =>
        h.get().flatMap((version) => {
          history.write(cellOf(ref, history, version), value);
          return h.set(history.current);
        }),
    });
    return keeping(owner, served);
  });
}

/** The cell of `ref`, holding its value in `version`. */
function cellOf(ref: unknown, history: History, version: Version): Cell {
  check(ref instanceof Cell, "A reference", "one from Store.ref", ref);
  if (!history.owns(ref))
    throw new ForeignReferenceError(
      "This reference was made under another runStore. Put one runStore around all its uses.",
    );
  history.checkOut(version);
  if (ref.birth.isPresent) return ref;
  throw new ForeignReferenceError(
    "This reference was made in another branch. Make it before the choice, or put runStore outside the search.",
  );
}
