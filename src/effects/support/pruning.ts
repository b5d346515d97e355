/*
 * Note [Whose cut it is]
 *
 * `runCut` sends each choice on as a plain `choose`, and ends a later branch of it if there has been a cut since. A cut has
 * to reach those branches, but not the other branches of a handler outside the search. So it is recorded in a ledger just
 * outside the NonDet handler, where only that handler can put one: that is what `Cut.support` is for. Under a handler that
 * keeps no ledger, a plain field is the record.
 *
 * Nothing travels with a choice, so an interceptor can lose nothing. A choice belongs to the search that was given its
 * array. If an interceptor has made another array, it belongs to the innermost search that has served any choice between
 * the send and the answer. That is enough for a right answer, but only the array tells a handler which choice it may drop.
 */
import { fn, forEach, lazy, pure, type Eff, type Gen } from "../../core/index.js";
import { check, requireEff } from "../../machine/diagnostics/checks.js";
import type { CutSupport } from "../cut.js";
import { withInnermost, withLedger, type Ledger } from "./ledger.js";

/** Counts the offers. A cut prunes those of its delimiter up to the time at which it is made. */
let clock = 0;
/** The offers that no handler has taken yet, by their arrays. */
const offers = /* @__PURE__ */ new WeakMap<readonly unknown[], Offer>();
/** The key under which a ledger has the time of the last choice that its search has served in this branch. */
const LAST_CHOICE = {};
/** For a choice whose array is lost, and whose ledger is hidden by `reinterpret` as well. */
let lastToServe: Ledger | null = null;

/** One run of `runCut` or `once`. */
export class Delimiter {
  /** When it last cut in any branch. */
  lastCut = 0;
  /** One for each search that has served its choices. That is nearly always one search. */
  readonly ledgers: Ledger[] = [];

  cut(): Eff<void> {
    const time = (this.lastCut = clock);
    const record = (ledger: Ledger): void => ledger.record(this, time);
    return forEach(this.ledgers, (ledger) => ledger.visit(record, undefined)).map(() => undefined);
  }
}

/** A choice that a delimiter has sent on. */
export class Offer {
  private readonly time = ++clock;
  /** The same choice, as a delimiter inside this one has sent it. */
  private readonly inner: Offer | undefined;
  private ledger: Ledger | null = null;
  private isAnswered = false;

  constructor(
    private readonly delimiter: Delimiter,
    items: readonly unknown[],
    received: readonly unknown[],
  ) {
    this.inner = Offer.withdraw(received);
    offers.set(items, this);
  }

  /** An interceptor may keep the array, and use it later for another choice. So it stands for its offer only once. */
  static withdraw(items: readonly unknown[]): Offer | undefined {
    const offer = offers.get(items);
    offers.delete(items);
    return offer;
  }

  /** Gives the test of whether any of the delimiters that the choice has passed through has pruned it. */
  servedUnder(ledger: Ledger | null): Eff<boolean> {
    const chain: Offer[] = [this];
    for (let offer = this.inner; offer !== undefined; offer = offer.inner) chain.push(offer);
    for (const offer of chain) offer.ledger = ledger;
    return isAnyPruned(chain);
  }

  /** For the delimiter to run at each answer. It gives whether that branch is pruned. */
  answered(): Eff<boolean> {
    if (this.isAnswered) return this.isPruned();
    return this.findLedger().flatMap((ledger) => {
      const { ledgers } = this.delimiter;
      if (ledger !== null && !ledgers.some(({ search }) => search === ledger.search)) ledgers.push(ledger);
      this.ledger = ledger;
      this.isAnswered = true;
      return this.isPruned();
    });
  }

  private findLedger(): Eff<Ledger | null> {
    const hasServed = (ledger: Ledger): boolean => ledger.timeOf(LAST_CHOICE) >= this.time;
    const ifServed = (ledger: Ledger): Ledger | null => (hasServed(ledger) ? ledger : null);
    const tryLedger = (ledger: Ledger | null): Eff<Ledger | null> =>
      ledger?.visit(ifServed, null) ?? pure(null);
    // The search that was given the array may be an interceptor's own, which has ended by now.
    return tryLedger(this.ledger).flatMap((ledger) =>
      ledger !== null ? pure(ledger) : withInnermost(hasServed, ifServed, tryLedger(lastToServe)),
    );
  }

  isPruned(): Eff<boolean> {
    const { delimiter, ledger, time } = this;
    if (delimiter.lastCut < time || ledger === null) return pure(delimiter.lastCut >= time);
    return ledger.visit((here) => here.timeOf(delimiter) >= time, true);
  }
}

const isAnyPruned = /* @__PURE__ */ fn(function* cut(chain: readonly Offer[]): Gen<boolean> {
  for (let index = 0; index < chain.length; index++) if (yield* chain[index].isPruned()) return true;
  return false;
});

/** One run of a NonDet handler that supports `Cut`. */
export class Search implements CutSupport {
  private readonly start = clock;

  isNeeded(): boolean {
    return clock !== this.start;
  }

  keep<A, E>(search: Eff<A, E>): Eff<A, E> {
    return withLedger(this, requireEff(search, "The argument of keep"));
  }

  note(items: readonly unknown[]): Eff<Eff<boolean> | null> {
    check(Array.isArray(items), "The argument of note", "the array that choose was given", items);
    const serve = (ledger: Ledger | null): Eff<boolean> | null => {
      ledger?.record(LAST_CHOICE, clock);
      lastToServe = ledger;
      return Offer.withdraw(items)?.servedUnder(ledger) ?? null;
    };
    return withInnermost(
      (ledger) => ledger.search === this,
      serve,
      lazy(() => pure(serve(null))),
    );
  }
}
