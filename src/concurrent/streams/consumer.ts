import {
  bracket,
  handleWith,
  IO,
  lazy,
  onFailure,
  pure,
  type Eff,
  type Result,
  type Without,
} from "../../core/index.js";
import { END, type Input, type Next } from "../../effects/input.js";
import { withRow } from "../../effects/support/retyped.js";
import { check, requireEff } from "../../machine/diagnostics/checks.js";
import { Tally } from "../../support/tally.js";
import { afterEventLoop } from "../../support/event-loop.js";
import { Chain, type Link } from "../scheduler/chain.js";
import { DONE, isInFiber } from "../scheduler/switching.js";
import { operation } from "../scheduler/waiting.js";
import { closingQuietlyOnThrow } from "./closing.js";
import { isSource, listenForFailure, open, type Source } from "./sources.js";

/**
 * Handles Input from an async iterable, such as a Node stream or a `ReadableStream`. It asks for an item only when one
 * is read. If `body` is left before the end, it closes the source and waits for that.
 */
export function runInputAsync<T, Name extends string, A, E>(
  effect: Input<T, Name>,
  source: AsyncIterable<NoInfer<T>>,
  body: Eff<A, E>,
): Eff<A, Without<E, Input<T, Name>> | IO> {
  check(isSource(source), "The source of runInputAsync", "an async iterable", source);
  // At once, because a stream may fail before this computation has started.
  listenForFailure(source);
  requireEff(body, "The body of runInputAsync");
  return withRow(
    bracket(
      lazy(() => pure(new Puller(open(source)))),
      ({ read, close }) => {
        const reads = new Tally();
        const reading = handleWith(effect, reads, body, {
          read: () => {
            reads.count++;
            return read;
          },
        });
        return closingQuietlyOnThrow(reading, close);
      },
      ({ close }) => close,
    ),
  );
}

/** A fiber that has lost a race while it waited is cancelled here, before it takes the item. */
const mayBeCancelled = /* @__PURE__ */ (() =>
  isInFiber.flatMap((isIn) => (isIn ? operation(() => DONE) : DONE)))();

class Puller<T> {
  /** The pull that is under way. It outlives a read that is cancelled, so that its item is not lost. */
  private pull: Promise<unknown> | null = null;
  /** What the next read gets. An item is taken from here, but the end and a failure stay. */
  private outcome: Result<Next<T>, unknown> | null = null;
  /** What wakes each read that waits. An item wakes only the first, so n readers take O(n) time. */
  private readonly readers = new Chain<() => void>();
  private hasStarted = false;
  private isClosed = false;
  private willLookAgain = false;

  constructor(private readonly source: Source<T>) {}

  readonly read: Eff<Next<T>, unknown> = mayBeCancelled.flatMap(() => this.take(false));

  readonly close: Eff<unknown, IO> = lazy(() => {
    if (this.isClosed) return DONE;
    this.isClosed = true;
    const { source, outcome } = this;
    if (outcome !== null && (!outcome.ok || outcome.value.done)) return pure(source.release?.());
    return IO.promise(async () => {
      try {
        await source.close(this.hasStarted, this.pull);
      } finally {
        source.release?.();
      }
    });
  });

  private take(hasWaited: boolean): Eff<Next<T>, unknown> {
    const { outcome } = this;
    if (outcome === null) return this.wait(hasWaited).flatMap(() => this.take(true));
    if (outcome.ok && !outcome.value.done) this.outcome = null;
    this.serveNext();
    if (!outcome.ok) throw outcome.error;
    return pure(outcome.value);
  }

  /** A read that was woken for an item that another has taken keeps its place at the front. */
  private wait(isFirst: boolean): Eff<void, unknown> {
    const { readers } = this;
    let place: Link<() => void> | null = null;
    const woken = IO.promise(
      () =>
        new Promise<void>((wake) => {
          place = readers.add(wake, isFirst ? null : readers.last);
          this.serveNext();
        }),
    );
    const leave = lazy(() => {
      if (place !== null) readers.remove(place);
      if (this.outcome !== null) this.serveNext();
      return DONE;
    });
    return onFailure(
      woken.flatMap(() => mayBeCancelled),
      leave,
    );
  }

  private serveNext(): void {
    if (this.readers.size === 0) return;
    if (this.outcome === null) this.pull ??= this.pullOnce();
    else this.wakeFirst();
  }

  /** A read whose scope is captured cannot come for its item, so if the item stays, the next read is woken too. */
  private wakeFirst(): void {
    this.readers.shift()?.();
    if (this.readers.size === 0 || this.willLookAgain) return;
    this.willLookAgain = true;
    afterEventLoop(() => {
      this.willLookAgain = false;
      if (this.outcome !== null) this.serveNext();
    });
  }

  private pullOnce(): Promise<unknown> {
    this.hasStarted = true;
    const settle = (outcome: Result<Next<T>, unknown>): void => {
      this.pull = null;
      this.outcome = outcome;
      this.serveNext();
    };
    const pull = nextOf(this.source);
    pull.then(
      (value) => settle({ ok: true, value }),
      (error) => settle({ ok: false, error }),
    );
    return pull;
  }
}

async function nextOf<T>(source: Source<T>): Promise<Next<T>> {
  const result = await source.next();
  check(
    Object(result) === result,
    "The result of next in the source of runInputAsync",
    "{ done, value }",
    result,
  );
  return result.done ? END : { done: false, value: result.value };
}
