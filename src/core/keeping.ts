/* Makes data that is changed in place belong to the branch, by saving it at a capture and restoring it at a resumption. */
import { lastCapture } from "../machine/diagnostics/unhandled.js";
import type { Eff } from "../machine/eff.js";
import { Computation, type Step } from "../machine/kernel/computation.js";
import { WATCH, type Segment, type WatchMark } from "../machine/kernel/segments.js";
import type { Slice, Watcher } from "../machine/kernel/slices.js";
import { asItIs, isCaptureOneShot, watchStep } from "../machine/watching.js";

/** Only `check` and `detach` may throw. The others are called in the middle of a capture or a resumption. */
export interface Keeper<Saved> {
  /** While this is true, saving costs nothing and restoring cannot fail. */
  readonly isIdle: boolean;
  captured(isOneShot: boolean): void;
  save(): Saved;
  /** Keepers that go back together are given the same `round`. */
  restore(saved: Saved, round: number): void;
  /** Throws if a `restore` has failed. */
  check(): void;
  /** `result`, with copies of whatever in it another branch could change. */
  detach<A>(result: A): A;
}

/**
 * What a captured mark keeps. Two keepers may have an object in common, so the tickets of one capture are linked, and the
 * outermost mark acts for all: each saves before any restores.
 */
interface Ticket {
  readonly keeping: Keeping;
  /** In a one-shot capture it is filled only if another branch wants the data meanwhile. */
  saved: unknown;
  readonly inner: Ticket | null;
  readonly isOutermost: boolean;
}

/** The data that a continuation displaces by being resumed inside itself. It returns when the first of these is left. */
type Displacement = { readonly keeping: Keeping; readonly saved: unknown }[];

let rounds = 0;

class Keeping implements Watcher {
  private isBeingCaptured = false;
  /** The ticket of the next mark inwards, during a capture. */
  private inner: Ticket | null = null;
  /** The one-shot capture whose data is still in place. */
  private waiting: Ticket | null = null;
  /** What each resumed copy of the mark has displaced. A continuation that is resumed inside itself makes two copies. */
  private readonly copies: (Displacement | null)[] = [];
  readonly forPeek = asItIs;

  constructor(readonly keeper: Keeper<unknown>) {}

  captured(): void {
    this.keeper.captured(isCaptureOneShot());
    this.isBeingCaptured = true;
  }

  left(mark: WatchMark): void {
    const displaced = this.copies.at(-1) ?? null;
    const { slice } = lastCapture;
    if (this.isBeingCaptured && slice !== null) mark.kept = this.ticket(mark, slice, displaced === null);
    this.isBeingCaptured = false;
    if (displaced === null) this.copies.pop();
    else if (displaced[0].keeping === this) {
      const round = ++rounds;
      for (const { keeping, saved } of displaced) {
        keeping.copies.pop();
        keeping.keeper.restore(saved, round);
      }
    }
  }

  resuming(_mark: WatchMark, next: Step): Step {
    const { keeper } = this;
    if (keeper.isIdle) return next;
    return (top, room, a, b, c) => {
      keeper.check();
      return next(top, room, a, b, c);
    };
  }

  entered(mark: WatchMark): void {
    // `left` has put it there.
    const first = mark.kept as Ticket;
    if (!first.isOutermost) return;
    let displaced: Displacement | null = null;
    for (let ticket: Ticket | null = first; ticket !== null; ticket = ticket.inner) {
      const keeping: Keeping = ticket.keeping;
      const { keeper, waiting, copies } = keeping;
      if (waiting !== null && waiting !== ticket) waiting.saved = keeper.save();
      if (copies.length > 0) (displaced ??= []).push({ keeping, saved: keeper.save() });
      copies.push(copies.length > 0 ? displaced : null);
    }
    const round = ++rounds;
    for (let ticket: Ticket | null = first; ticket !== null; ticket = ticket.inner) {
      const keeping: Keeping = ticket.keeping;
      if (keeping.waiting !== ticket) keeping.keeper.restore(ticket.saved, round);
      keeping.waiting = null;
    }
  }

  private ticket(mark: WatchMark, { prompt }: Slice, staysInPlace: boolean): Ticket {
    const { keeper, inner } = this;
    const mayWait = staysInPlace && !keeper.isIdle && isCaptureOneShot();
    const outer = keepingBetween(mark, prompt);
    // A continuation may hold two copies of one mark, which have to take turns.
    const isOutermost = outer === null || outer === this || isAmong(outer, inner);
    const ticket = { keeping: this, saved: mayWait ? null : keeper.save(), inner, isOutermost };
    this.inner = null;
    if (!isOutermost) outer.inner = ticket;
    if (mayWait) this.waiting = ticket;
    return ticket;
  }
}

function keepingBetween(mark: Segment, prompt: Segment): Keeping | null {
  for (let outer = mark.parent; outer.depth > prompt.depth; outer = outer.parent)
    if (outer.kind === WATCH && outer.subject instanceof Keeping) return outer.subject;
  return null;
}

function isAmong(keeping: Keeping, tickets: Ticket | null): boolean {
  while (tickets !== null && tickets.keeping !== keeping) tickets = tickets.inner;
  return tickets !== null;
}

export function keeperOf(mark: Segment): Keeper<unknown> | null {
  return mark.kind === WATCH && mark.subject instanceof Keeping ? mark.subject.keeper : null;
}

/** Runs `body`, each of whose branches has its own version of what `keeper` keeps. The result is to be run only once. */
export function keeping<Saved, A, E>(keeper: Keeper<Saved>, body: Eff<A, E>): Eff<A, E> {
  return new Computation(watchStep, new Keeping(keeper), null, body);
}
