import { ensure, interpret, pure, type Continuation, type Eff, type Without } from "../core/index.js";
import { listToArray, type List } from "../core/list.js";
import { checkEff, checkEffect } from "./arguments.js";
import { discardCoroutine, runCoroutine, type Coroutine } from "./coroutine.js";
import { copyItems, END, type Input, type Next } from "./input.js";
import { withRow } from "./retyped.js";
import { evalState, state } from "./state.js";

/** What a coroutine yielded, and its result if the inputs lasted. */
export type Fed<Out, A> =
  | { readonly done: true; readonly value: A; readonly output: Out[] }
  | { readonly done: false; readonly output: Out[] };

/** Answers the yields of `body` with `inputs`, in order. If they run out, the coroutine is discarded. */
export function feed<Out, In, Name extends string, A, E>(
  effect: Coroutine<Out, In, Name>,
  inputs: Iterable<NoInfer<In>>,
  body: Eff<A, E>,
): Eff<Fed<Out, A>, Without<E, Coroutine<Out, In, Name>>> {
  checkEffect(effect, "Coroutine", "The effect of feed");
  checkEff(body, "The body of feed");
  const all = copyItems(inputs, "feed");
  const from = (
    index: number,
    rest: Eff<A, E>,
    before: List<Out>,
  ): Eff<Fed<Out, A>, Without<E, Coroutine<Out, In, Name>>> =>
    runCoroutine(effect, rest).flatMap((status): ReturnType<typeof from> => {
      if (status.done) return pure({ done: true, value: status.value, output: listToArray(before) });
      const yielded = { last: status.value, before };
      if (index < all.length) return from(index + 1, status.resume(all[index]), yielded);
      return discardCoroutine(effect, status.resume).map(() => ({
        done: false,
        output: listToArray(yielded),
      }));
    });
  return from(0, body, null);
}

const ProducerState = /* @__PURE__ */ state("connect");

/**
 * Serves the reads of `consumer` with the yields of `producer`, which runs only as far as it is read. Gives the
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
  checkEff(producer, "The producer of connect");
  checkEff(consumer, "The consumer of connect");
  // "gone" also while it runs: an abort then unwinds it with everything else.
  const Producer = ProducerState.of<"new" | Continuation<void, unknown, E> | "gone">();
  const take = Producer.update((value) => ({ value, state: "gone" }));
  const read = take.flatMap<Next<T>, unknown>((paused) => {
    if (paused === "gone") return pure(END);
    return runCoroutine(source, paused === "new" ? producer : paused()).flatMap<Next<T>, unknown>((status) =>
      status.done ? pure(END) : Producer.put(status.resume).map(() => ({ done: false, value: status.value })),
    );
  });
  const close = take.flatMap((paused) =>
    typeof paused === "string" ? pure(undefined) : discardCoroutine(source, paused),
  );
  return withRow(evalState(Producer, "new", ensure(interpret(sink, consumer, { read: () => read }), close)));
}
