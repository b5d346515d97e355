/* The record of a search's cuts, which belongs to the branch of the handlers outside: see Note [Whose cut it is]. */
import {
  DeadClauseError,
  effect,
  handleWith,
  isHandled,
  lazy,
  onCapture,
  pure,
  tryCatch,
} from "../../core/index.js";
import type { Eff, Effect } from "../../core/index.js";
import { Cell, History, type Version } from "../../support/versions.js";
import { withRow } from "./retyped.js";

interface Cuts extends Effect<"Cuts"> {
  enter(): Eff<unknown, Cuts>;
  visit(isWanted: Use<boolean>, use: Use<unknown>, otherwise: Eff<unknown>): Eff<unknown, Cuts>;
}

const Cuts = /* @__PURE__ */ effect<Cuts>("Cuts", ["enter", "visit"]);

/** It is called while the ledger shows what it has in this branch. */
type Use<A> = (ledger: Ledger) => A;

/** Calls `use` with the innermost ledger that is wanted, or runs `otherwise` if there is none. */
export function withInnermost<A>(isWanted: Use<boolean>, use: Use<A>, otherwise: Eff<A>): Eff<A> {
  // The clause gives what `use` or `otherwise` gives.
  return isHandled(Cuts).flatMap((isAny) =>
    isAny ? (Cuts.visit(isWanted, use, otherwise) as Eff<A>) : otherwise,
  );
}

/** Runs `body` above a new ledger for `search`. */
export function withLedger<A, E>(search: object, body: Eff<A, E>): Eff<A, E> {
  return lazy(() => {
    const history = new History();
    let ledger: Ledger;
    const served = handleWith(Cuts, history.current, Cuts.enter(), {
      // The whole search runs inside this clause, so that its `h` stays alive.
      enter: (h) => {
        ledger = new Ledger(search, history, h);
        return h.liftH(withRow(body));
      },
      visit: (h, isWanted, use, otherwise) =>
        ledger
          .open(h, isWanted)
          .flatMap((is) => (is ? ledger.open(h, use) : withInnermost(isWanted, use, otherwise))),
    });
    // `enter` gives what `body` gives.
    return onCapture(() => void history.commit(), served as Eff<A>);
  });
}

/** The part of an `h` that reaches the branch's version. */
interface KeptVersion {
  get(): Eff<Version>;
  set(version: Version): Eff<void>;
}

/** A time for each of any number of keys. It is 0 in a branch that has recorded none, and goes when its key is garbage. */
export class Ledger {
  /** `own` serves the branch that wrote first, and costs no log there. `others` serves those in which it does not exist. */
  private readonly entries = new WeakMap<object, { readonly own: Cell; readonly others: Cell }>();

  constructor(
    readonly search: object,
    private readonly history: History,
    private readonly kept: KeptVersion,
  ) {}

  /** Calls `use` with the ledger that the same search has in this branch, or gives `otherwise` if it has none. */
  visit<A>(use: Use<A>, otherwise: A): Eff<A> {
    // `reinterpret` may hide the handler from a branch, but an `h` works wherever its clause is on the stack.
    const ifHidden = tryCatch(this.open(this.kept, use), (error) => {
      if (error instanceof DeadClauseError) return pure(otherwise);
      throw error;
    });
    return withInnermost(({ search }) => search === this.search, use, ifHidden);
  }

  open<A>(kept: KeptVersion, use: Use<A>): Eff<A> {
    return kept.get().flatMap((version) => {
      this.history.checkOut(version);
      const result = use(this);
      const { current } = this.history;
      return current === version ? pure(result) : kept.set(current).map(() => result);
    });
  }

  timeOf(key: object): number {
    return Number(this.cellOf(key)?.content ?? 0);
  }

  record(key: object, time: number): void {
    const { history } = this;
    const cell = this.cellOf(key);
    if (cell !== undefined) return history.write(cell, time);
    this.entries.set(key, { own: new Cell(history.era(), time), others: new Cell(history.firstEra, 0) });
  }

  private cellOf(key: object): Cell | undefined {
    const entry = this.entries.get(key);
    return entry?.own.birth.isPresent ? entry.own : entry?.others;
  }
}
