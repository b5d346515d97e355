import { gen, type Eff, type Without } from "../core/index.js";
import { listToArray, type List } from "../support/list.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import { checkEffect } from "./support/kinds.js";
import { discardCoroutine, runCoroutine, type Coroutine } from "./coroutine.js";
import { listed } from "./support/listed.js";
import { withRow } from "./support/retyped.js";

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
  const { all, failure } = listed(inputs, "The items of feed");
  return withRow(
    gen(function* feed() {
      let yielded: List<Out> = null;
      let status = yield* runCoroutine(effect, body);
      for (let index = 0; !status.done; index++) {
        yielded = { last: status.value, before: yielded };
        if (index === all.length && failure === null) {
          yield* discardCoroutine(effect, status.resume);
          return { done: false as const, output: listToArray(yielded) };
        }
        const rest: Eff<A, E> =
          failure !== null && index >= all.length
            ? status.resume.throw(failure.error)
            : status.resume(all[index]);
        status = yield* runCoroutine(effect, rest);
      }
      return { done: true as const, value: status.value, output: listToArray(yielded) };
    }),
  );
}
