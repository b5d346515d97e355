import { interpret, type Eff, type IO, type Result, type RunIOOptions } from "../../core/index.js";
import type { NoHandler, WholeRow } from "../../core/types.js";
import { noteUnknownOptions } from "../../machine/diagnostics/checks.js";
import { requireSignal, RUN_IO_OPTIONS } from "../../core/io.js";
import type { Coroutine } from "../../effects/coroutine.js";
import { withRow } from "../../effects/support/retyped.js";
import { onAbort } from "../../support/aborts.js";
import { scope } from "../fibers.js";
import { RealRun, waitForPromise } from "../runners/real.js";
import { Chain } from "../scheduler/chain.js";
import type { Fiber } from "../scheduler/fiber.js";
import { leaveWinds, withFiber } from "../scheduler/switching.js";
import { giveWay, wait } from "../scheduler/waiting.js";
import type { Runnable } from "../types.js";
import { interruptible } from "./sources.js";

/**
 * `toIterator` for a body that uses `IO` or fibers. A fiber that yields waits for the next pull, and the others go on.
 * `return()` cancels the body, even in the middle of a pull, and waits for its finalizers.
 */
export function toAsyncIterator<Out, In, Name extends string, A, E extends unknown = never>(
  effect: Coroutine<Out, In, Name>,
  body:
    | Eff<
        A,
        | Runnable<NoInfer<Coroutine<Out, In, Name>> | IO>
        | NoHandler<E, Runnable<Coroutine<Out, In, Name> | IO>>
      >
    | WholeRow<E>,
  options: RunIOOptions = {},
): AsyncGenerator<Out, A, In> {
  noteUnknownOptions(options, RUN_IO_OPTIONS);
  let pulling: Producer<Out, In, A> | null = null;
  let isReturning = false;
  async function* pull(): AsyncGenerator<Out, A, In> {
    requireSignal(options.signal)?.throwIfAborted();
    const producer = new Producer<Out, In, A>(effect, body, options);
    try {
      for (;;) {
        if (isReturning) producer.cancel(CLOSED);
        const offer = await (pulling = producer).nextOffer();
        pulling = null;
        if (offer === null) return producer.takeResult();
        try {
          offer.answer({ ok: true, value: yield offer.value });
        } catch (error) {
          offer.answer({ ok: false, error });
        }
      }
    } finally {
      await producer.close(options.signal);
    }
  }
  const iterator = pull();
  // A generator would put these off until the pull had ended, which may be never.
  const [end, fail] = [iterator.return.bind(iterator), iterator.throw.bind(iterator)];
  iterator.return = (value) => {
    isReturning = true;
    pulling?.cancel(CLOSED);
    return end(value);
  };
  iterator.throw = (error) => (pulling?.cancel(CLOSED), fail(error));
  interruptible.add(iterator);
  return iterator;
}

/** A value that a fiber has yielded, and the way to let that fiber go on. */
interface Offer<Out, In> {
  readonly value: Out;
  answer(outcome: Result<In, unknown>): void;
}

/** The reason that the producer's promises are aborted with, when its reader leaves. */
const CLOSED = /* @__PURE__ */ Object.assign(/* @__PURE__ */ new Error("The iterator was closed."), {
  name: "AbortError",
});

/** One run of a coroutine's body. */
class Producer<Out, In, A> {
  private readonly run: RealRun<A>;
  private readonly offers = new Chain<Offer<Out, In>>();
  /** Those whose offer has been taken are here too, until it is answered. */
  private readonly waiting = new Set<() => void>();
  private outcome: Result<A, unknown> | null = null;
  private isCancelled = false;
  private wakeReader = (): void => {};

  constructor(effect: Coroutine<Out, In>, body: Eff<A, unknown>, options: RunIOOptions) {
    const { signal } = options;
    const served = interpret(effect, withRow<A>(scope(body)), {
      yield: (value) => leaveWinds.flatMap(() => withFiber((fiber) => this.offer(fiber, value))),
    });
    // As under `runIO`, a wait for a promise leaves a `dynamicWind`.
    this.run = new RealRun(
      served,
      options,
      (start) => leaveWinds.flatMap(() => waitForPromise(start)),
      (outcome) => {
        withdraw();
        this.outcome = outcome;
        this.wakeReader();
      },
    );
    const withdraw = onAbort(signal, () => this.cancel(signal?.reason));
    this.run.start();
  }

  /** `null` once the body has ended. */
  async nextOffer(): Promise<Offer<Out, In> | null> {
    while (this.outcome === null && this.offers.size === 0)
      await new Promise<void>((resolve) => (this.wakeReader = resolve));
    return this.offers.shift() ?? null;
  }

  /** A pull that was cancelled has no value, whatever `A` says. A failure is thrown only once. */
  takeResult(): A {
    const { outcome } = this;
    this.outcome = { ok: false, error: CLOSED };
    if (outcome?.ok === false && outcome.error !== CLOSED) throw outcome.error;
    return (outcome?.ok ? outcome.value : undefined) as A;
  }

  cancel(reason: unknown): void {
    if (this.outcome !== null || this.isCancelled) return;
    this.isCancelled = true;
    this.run.cancel(reason);
    // The cancellation reaches these first, unless they are in a finalizer.
    for (const release of this.waiting) release();
  }

  /** An error from a finalizer, or from a fiber since the last pull, is thrown here. */
  async close(signal?: AbortSignal): Promise<void> {
    this.cancel(CLOSED);
    await this.nextOffer();
    if (this.outcome?.ok !== false || !signal?.aborted || this.outcome.error !== signal.reason)
      this.takeResult();
  }

  /** Once no one is listening, a yield gives `undefined`, as from a `for…of` loop, whatever `In` says. */
  private offer(fiber: Fiber, value: Out): Eff<In, unknown> {
    if (this.isCancelled) return giveWay() as Eff<never>;
    return wait<In>(fiber, "the next pull", ({ scheduler }) => {
      const withdraw = (): boolean => {
        this.offers.remove(link);
        const wasWaiting = this.waiting.delete(release);
        if (wasWaiting) scheduler.outsideWaits--;
        return wasWaiting;
      };
      const release = (): unknown => withdraw() && fiber.nudge();
      const link = this.offers.add({ value, answer: (outcome) => withdraw() && fiber.wake(outcome) });
      this.waiting.add(release);
      scheduler.outsideWaits++;
      this.wakeReader();
      return withdraw;
    });
  }
}
