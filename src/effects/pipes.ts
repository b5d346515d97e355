import { ensure, gen, interpret, pure, type Continuation, type Eff, type Without } from "../core/index.js";
import { listToArray, type List } from "../support/list.js";
import { requireEff, requireItems } from "../machine/diagnostics/checks.js";
import { checkEffect } from "./support/kinds.js";
import { discardCoroutine, runCoroutine, type Coroutine } from "./coroutine.js";
import { END, type Input, type Next } from "./input.js";
import { withRow } from "./support/retyped.js";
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
  requireEff(body, "The body of feed");
  const all = requireItems(inputs, "The items of feed");
  return withRow(
    gen(function* feed() {
      let yielded: List<Out> = null;
      let status = yield* runCoroutine(effect, body);
      for (let index = 0; !status.done; index++) {
        yielded = { last: status.value, before: yielded };
        if (index === all.length) {
          yield* discardCoroutine(effect, status.resume);
          return { done: false as const, output: listToArray(yielded) };
        }
        status = yield* runCoroutine(effect, status.resume(all[index]));
      }
      return { done: true as const, value: status.value, output: listToArray(yielded) };
    }),
  );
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
  requireEff(producer, "The producer of connect");
  requireEff(consumer, "The consumer of connect");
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
