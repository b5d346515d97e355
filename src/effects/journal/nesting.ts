/*
 * Note [A journal inside another]
 *
 * While an inner journal performs an operation, an outer one may record some of its own. When the inner one replays that
 * operation, these are not sent, and the outer one would answer a later operation with them. So the inner entry says
 * which entries of the outer journals it stands for, and its replay takes them past those. So does a checkpoint.
 */
import { JournalError } from "./error.js";
import type { JournalEntry, Span } from "./format.js";

export interface OuterJournal {
  readonly position: number;
  /** Drops entries of its past until it is at `position`, or has none left. */
  skipTo(position: number): void;
}

/** The journals around one journal, innermost first. */
export class OuterJournals {
  constructor(private readonly journals: readonly OuterJournal[]) {}

  include(others: readonly OuterJournal[]): boolean {
    return others.every((journal) => this.journals.includes(journal));
  }

  positions(): number[] {
    return this.journals.map(({ position }) => position);
  }

  haveMovedFrom(starts: readonly number[]): boolean {
    return this.journals.some(({ position }, i) => position !== starts[i]);
  }

  /** `entry`, standing for all that they have recorded since they were at `starts`. */
  noteIn<Entry extends JournalEntry>(entry: Entry, starts: readonly number[]): Entry {
    if (!this.haveMovedFrom(starts)) return entry;
    return { ...entry, outer: this.journals.map(({ position }, i): Span => [starts[i], position]) };
  }

  skipPast({ position, outer }: JournalEntry): void {
    if (outer === undefined) return;
    for (const [i, journal] of this.journals.slice(0, outer.length).entries()) {
      const [from, to] = outer[i];
      if (journal.position === from) journal.skipTo(to);
      if (from < to && journal.position < to)
        throw new JournalError(
          `The entry at position ${position} was recorded while a journal around this one went from position ${from} to ${to}, ` +
            `but that journal is now at ${journal.position}. Give both journals the pasts that they recorded together, ` +
            "and give each run of the inner one a past of its own.",
        );
    }
  }
}
