import { bracket, interpret, IO, lazy, pure, type Eff, type Without } from "../../core/index.js";
import { END, type Input, type Next } from "../../effects/input.js";
import { withRow } from "../../effects/support/retyped.js";
import { check, requireEff } from "../../machine/diagnostics/checks.js";
import { afterEventLoop } from "../../support/event-loop.js";
import { DONE, isInFiber } from "../scheduler/switching.js";
import { operation } from "../scheduler/waiting.js";

/**
 * Handles Input from an async iterable, such as a Node stream or a `ReadableStream`. It asks for an item only when one
 * is read, and closes the source if `body` is left before the end.
 */
export function runInputAsync<T, Name extends string, A, E>(
  effect: Input<T, Name>,
  source: AsyncIterable<NoInfer<T>>,
  body: Eff<A, E>,
): Eff<A, Without<E, Input<T, Name>> | IO> {
  const isSource = typeof source?.[Symbol.asyncIterator] === "function" || isWebStream(source);
  check(isSource, "The source of runInputAsync", "an async iterable", source);
  requireEff(body, "The body of runInputAsync");
  return withRow(
    bracket(
      lazy(() => pure(new Puller(source))),
      (puller) => interpret(effect, body, { read: () => puller.read }),
      (puller) => puller.close(),
    ),
  );
}

interface WebStream<T> {
  getReader(): { read(): Promise<IteratorResult<T>>; cancel(): Promise<void>; releaseLock(): void };
}

function isWebStream<T>(source: AsyncIterable<T>): source is AsyncIterable<T> & WebStream<T> {
  return typeof Object(source).getReader === "function";
}

/** A fiber that has lost a race while it waited is cancelled here, before it takes the item. */
const mayBeCancelled = /* @__PURE__ */ (() =>
  isInFiber.flatMap((isIn) => (isIn ? operation(() => DONE) : DONE)))();

class Puller<T> {
  private readonly iterator: AsyncIterator<T>;
  /** Ends a source whose iterator may not: one that has not started, or is waiting. */
  private readonly interrupt: () => unknown;
  private readonly release: () => void = () => {};
  /** The pull that no read has taken yet. It outlives a read that is cancelled, so that its item is not lost. */
  private pull: {
    outcome?: PromiseSettledResult<IteratorResult<T>>;
    readonly waiters: Set<() => void>;
  } | null = null;
  private state: "new" | "open" | "ended" = "new";

  constructor(source: AsyncIterable<T>) {
    if (isWebStream(source)) {
      const reader = source.getReader();
      // A branch of a `tee` does not answer until the other is cancelled too.
      const cancel = (): Promise<void> => Promise.race([reader.cancel(), new Promise<void>(afterEventLoop)]);
      this.iterator = {
        next: () => reader.read(),
        return: async () => ({ done: true, value: await cancel() }),
      };
      this.interrupt = cancel;
      this.release = () => reader.releaseLock();
    } else {
      const iterator = (this.iterator = source[Symbol.asyncIterator]());
      this.interrupt = () => {
        Object(source).destroy?.();
        // An async generator does not answer until its pull has ended, which may be never.
        const closing = Promise.resolve(iterator.return?.());
        return this.state === "new" ? closing : void closing.catch(() => {});
      };
    }
  }

  readonly read: Eff<Next<T>, unknown> = mayBeCancelled.flatMap(() => {
    if (this.state === "ended") return pure(END);
    const { outcome, waiters } = (this.pull ??= this.startPull());
    if (outcome === undefined)
      return IO.promise((signal) => untilCalled(waiters, signal)).flatMap(() => this.read);
    this.pull = null;
    if (outcome.status === "fulfilled" && !outcome.value.done)
      return pure({ done: false, value: outcome.value.value });
    this.state = "ended";
    if (outcome.status === "rejected") throw outcome.reason;
    return pure(END);
  });

  close(): Eff<unknown, IO> {
    const outcome = this.pull?.outcome;
    if (this.state === "ended" || outcome?.status === "rejected" || outcome?.value.done)
      return pure(this.release());
    const isAtRest = this.state === "open" && (this.pull === null || outcome !== undefined);
    return IO.promise(async () => {
      try {
        await (isAtRest ? this.iterator.return?.() : this.interrupt());
      } finally {
        this.release();
      }
    });
  }

  private startPull(): NonNullable<Puller<T>["pull"]> {
    this.state = "open";
    const pull: Puller<T>["pull"] = { waiters: new Set() };
    void Promise.allSettled([(async () => this.iterator.next())()]).then(([outcome]) => {
      pull.outcome = outcome;
      for (const wake of pull.waiters) wake();
    });
    return pull;
  }
}

/** Unlike a `then` on the pull itself, a wait that is cancelled leaves nothing behind. */
function untilCalled(waiters: Set<() => void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    waiters.add(resolve);
    signal.addEventListener("abort", () => waiters.delete(resolve));
  });
}
