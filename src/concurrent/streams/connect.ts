import { ensure, handle, interpret, lazy, pure, tryCatch } from "../../core/index.js";
import type { Continuation, Eff, Without } from "../../core/index.js";
import {
  discardCoroutine,
  runCoroutine,
  type Coroutine,
  type CoroutineStatus,
} from "../../effects/coroutine.js";
import { END, type Input, type Next } from "../../effects/input.js";
import { evalState, state } from "../../effects/state.js";
import { checkEffect } from "../../effects/support/kinds.js";
import { withRow } from "../../effects/support/retyped.js";
import { requireEff } from "../../machine/diagnostics/checks.js";
import { CancelledError } from "../errors.js";
import type { Fiber } from "../scheduler/fiber.js";
import { DONE, Landmark, watched } from "../scheduler/switching.js";
import { giveWay, operation } from "../scheduler/waiting.js";
import { Permits } from "../shared/permits.js";
import { closingQuietlyOnThrow } from "./closing.js";
import { PortableScope } from "./portable-scope.js";

/**
 * Serves the reads of `consumer` with the yields of `producer`, which runs only while a read waits for it. Gives the
 * consumer's result, and discards the producer if it has not finished.
 */
export function connect<T, Name extends string, InputName extends string, A, E, F>(
  source: Coroutine<T, void, Name>,
  sink: Input<T, InputName>,
  producer: Eff<unknown, E>,
  consumer: Eff<A, F>,
): Eff<A, Without<E, Coroutine<T, void, Name>> | Without<F, Input<T, InputName>>> {
  checkEffect(source, "Coroutine", "The source of connect");
  checkEffect(sink, "Input", "The sink of connect");
  requireEff(producer, "The producer of connect");
  requireEff(consumer, "The consumer of connect");
  return withRow(
    lazy(() => {
      const { landmark, read, close } = new Pipe(source, producer);
      const served = watched(landmark, null, interpret(sink, consumer, { read: () => read }));
      return evalState(Producer, { is: "new" }, ensure(closingQuietlyOnThrow(served, close), close));
    }),
  );
}

type Paused = Continuation<void, unknown, unknown>;
type Status<T> = CoroutineStatus<T, void, unknown, unknown>;

/** How far a producer has got. It is kept in a State, so that each branch of a choice outside has its own. */
type Stage<T> =
  | { readonly is: "new" }
  /** It has yielded an item that no read has taken. */
  | { readonly is: "ready"; readonly value: T; readonly resume: Paused }
  | { readonly is: "paused"; readonly resume: Paused }
  /** It is on a reader's stack. It stays so if it is unwound from there. */
  | { readonly is: "running" }
  /** Its reader has been stopped: see Note [A producer outlives its reader]. */
  | { readonly is: "putDown"; readonly scope: PortableScope }
  | { readonly is: "failed"; readonly error: unknown }
  | { readonly is: "finished" };

const Producer = /* @__PURE__ */ (() => state("connect").of<Stage<unknown>>())();

const RUNNING = { is: "running" } as const;
const FINISHED = { is: "finished" } as const;

/** One run of `connect`. */
class Pipe<T> {
  readonly landmark = new Landmark();
  private readonly stage = Producer.of<Stage<T>>();
  private readonly turns = new Permits("another reader of connect", 1);

  constructor(
    private readonly source: Coroutine<T, void>,
    private readonly producer: Eff<unknown, unknown>,
  ) {}

  /** The fiber that `connect` stands in cannot be cancelled apart from it, so its reads need no scope. */
  readonly read: Eff<Next<T>, unknown> = this.landmark.isUnderChildFiber.flatMap((isChild) =>
    isChild ? operation((fiber) => this.turns.holding(fiber, () => this.readAs(fiber))) : this.readAs(null),
  );

  readonly close: Eff<unknown, unknown> = this.stage.get().flatMap((stage): Eff<unknown, unknown> => {
    if (stage.is === "ready" || stage.is === "paused")
      return this.stage.put(RUNNING).flatMap(() => discardCoroutine(this.source, stage.resume));
    return stage.is === "putDown" ? this.cancel(stage.scope) : DONE;
  });

  private readAs(child: Fiber | null): Eff<Next<T>, unknown> {
    return this.stage.get().flatMap((stage): Eff<Next<T>, unknown> => {
      switch (stage.is) {
        case "ready":
          return this.deliver(stage);
        case "finished":
          return pure(END);
        case "failed":
          throw stage.error;
        case "running":
          throw new CancelledError(
            "There is no item to read: the producer of connect was unwound, or is held by a read that has not ended.",
          );
        default:
          return this.stage.put(RUNNING).flatMap(() => this.produce(stage, child));
      }
    });
  }

  private produce(
    stage: Stage<T> & { is: "new" | "paused" | "putDown" },
    child: Fiber | null,
  ): Eff<Next<T>, unknown> {
    // A reader that has been cancelled meanwhile leaves the item to the next.
    const thenRead = (work: Eff<unknown, unknown>): Eff<Next<T>, unknown> =>
      work.flatMap(() => (child?.isDisturbed ? giveWay() : DONE)).flatMap(() => this.readAs(child));
    if (stage.is === "putDown") return thenRead(stage.scope.takeUp());
    const rest = stage.is === "new" ? this.producer : stage.resume();
    if (child === null) return thenRead(this.record(runCoroutine(this.source, rest)));
    const scope = new PortableScope(child, (scope) => this.stage.put({ is: "putDown", scope }));
    const step = handle(this.source, rest, (value) => pure<Status<T>>({ done: true, value }), {
      // Once no one is listening, a finalizer that yields just goes on.
      yield: (h, value) =>
        scope.isClosing ? giveWay() : h.control0((resume) => pure<Status<T>>({ done: false, value, resume })),
    });
    return thenRead(scope.start(this.record(step)));
  }

  private record(step: Eff<Status<T>, unknown>): Eff<void, unknown> {
    return tryCatch(
      step.map((status): Stage<T> =>
        status.done ? FINISHED : { is: "ready", value: status.value, resume: status.resume },
      ),
      (error) => pure<Stage<T>>({ is: "failed", error }),
    ).flatMap((stage) => this.stage.put(stage));
  }

  private deliver({ value, resume }: Stage<T> & { is: "ready" }): Eff<Next<T>, unknown> {
    return this.stage.put({ is: "paused", resume }).map(() => ({ done: false, value }));
  }

  /** Ends a producer that is between two yields. */
  private cancel(scope: PortableScope): Eff<void, unknown> {
    return this.stage
      .put(RUNNING)
      .flatMap(() => (scope.close(), scope.takeUp()))
      .flatMap(() => this.stage.get())
      .map((stage) => {
        if (stage.is === "failed") throw stage.error;
      });
  }
}
