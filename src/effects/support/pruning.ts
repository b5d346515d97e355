/*
 * Note [Whose cut it is]
 *
 * A cut has to reach the later branches of a choice, but not the other branches of a handler outside the search. So the
 * count of cuts has to live just outside the NonDet handler, where only that handler can put it. `runCut` sends a
 * `CutCount` with its first choice, and the library's handlers give it a reference in a store of their own. Under any
 * other handler it falls back on a plain field.
 */
import { copyEffect, lazy, pure, type Eff } from "../../core/index.js";
import { serveStore, Store, type StoreRef } from "../store.js";
import { withRow } from "./retyped.js";

// A copy keeps the operations and loses only their type parameters.
const Counts = /* @__PURE__ */ copyEffect(Store, "Cuts") as unknown as Store;

export class CutCount {
  private ref: StoreRef<number> | null = null;
  private plain = 0;

  /** `inner` is that of a `runCut` inside, whose first choice this is too. */
  constructor(private readonly inner: CutCount | undefined) {}

  /** For a NonDet handler, to run before `search`. It says whether it is under `withCounts` already. */
  attach<A, E>(hasCounts: boolean | undefined, search: Eff<A, E>): Eff<A, E> {
    const attached = Counts.ref(0).flatMap((ref) => {
      this.ref = ref;
      return this.inner?.attach(true, search) ?? search;
    });
    return withRow(hasCounts ? attached : withCounts(attached));
  }

  get(): Eff<number> {
    return lazy(() => (this.ref === null ? pure(this.plain) : withRow<number>(Counts.get(this.ref))));
  }

  addOne(): Eff<void> {
    return lazy(() =>
      this.ref === null ? pure(void this.plain++) : withRow<void>(Counts.modify(this.ref, (n) => n + 1)),
    );
  }
}

export function withCounts<A, E>(search: Eff<A, E>): Eff<A, E> {
  return withRow(serveStore(Counts, search));
}
