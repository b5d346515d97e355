import { effect, handle, interpret, pure, run } from "../core/index.js";
import type { Continuation, Eff, Effect, RunOptions, Without } from "../core/index.js";
import { pausingRun, type NoHandler, type WholeRow } from "../core/run.js";
import { retyped } from "./support/retyped.js";
import { resumingOnce } from "../support/one-shot.js";

/** Suspends with an `Out`, and is resumed with an `In`. */
export interface Coroutine<in out Out, in out In = void, Name extends string = string> extends Effect<
  Name,
  "of"
> {
  yield(value: Out): Eff<In, Coroutine<Out, In, Name>>;
  /** The same effect, with its types set. */
  of<O, I = void>(): Coroutine<O, I, Name>;
}

/** Makes a Coroutine effect: `coroutine("Lines").of<string>()`. */
export function coroutine<const Name extends string>(name: Name): Coroutine<unknown, unknown, Name> {
  return effect<Coroutine<unknown, unknown, Name>>(name, ["yield"], (self) => ({ of: retyped(self) }));
}

/** How far a coroutine has got. Whoever does not go on with it calls `resume.discard()`. */
export type CoroutineStatus<Out, In, A, E> =
  | { readonly done: true; readonly value: A }
  | { readonly done: false; readonly value: Out; readonly resume: Continuation<In, A, E> };

/** Runs `body` up to its next `yield`. `resume(x)` comes without a handler, so it needs one again. */
export function runCoroutine<Out, In, Name extends string, A, E>(
  effect: Coroutine<Out, In, Name>,
  body: Eff<A, E>,
): Eff<CoroutineStatus<Out, In, A, E>, Without<E, Coroutine<Out, In, Name>>> {
  return untilYield(effect, body, finished);
}

function finished<A>(value: A): Eff<{ readonly done: true; readonly value: A }> {
  return pure({ done: true, value });
}

/** An iterator shows its continuations to nobody. */
const finishedIterating: typeof finished = /* @__PURE__ */ resumingOnce((value) => finished(value));

function untilYield<Out, In, Name extends string, A, E>(
  effect: Coroutine<Out, In, Name>,
  body: Eff<A, E>,
  exit: (value: A) => Eff<CoroutineStatus<Out, In, A, E>>,
): Eff<CoroutineStatus<Out, In, A, E>, Without<E, Coroutine<Out, In, Name>>> {
  return handle(effect, body, exit, {
    yield: (h, value) => h.control0((resume) => pure({ done: false, value, resume })),
  });
}

/** A lazy iterator over what `body` yields. Leaving a loop early runs the finalizers. */
export function* toIterator<Out, In, Name extends string, A, E extends unknown = never>(
  effect: Coroutine<Out, In, Name>,
  body: Eff<A, NoInfer<Coroutine<Out, In, Name>> | NoHandler<E, Coroutine<Out, In, Name>>> | WholeRow<E>,
  options?: RunOptions,
): Generator<Out, A, In> {
  const program = pausingRun(untilYield(effect, body, finishedIterating<A>), effect.yield, options);
  // eslint-disable-next-line no-useless-assignment -- a parameter lives as long as the generator, and this may be a resumption
  body = NOTHING;
  program.proceed();
  // The values cross from the untyped machine back to their types.
  while (!program.isDone) {
    let answer;
    let how = "left";
    try {
      answer = yield program.value as Out;
      how = "answered";
    } catch (error) {
      program.plan(program.k.throw(error));
      how = "thrown";
    } finally {
      if (how === "left") run(discardCoroutine(effect, program.k as Continuation<In, A, never>), options);
    }
    if (how === "answered") program.resume(answer);
    else program.proceed();
  }
  return program.value as A;
}

const NOTHING = /* @__PURE__ */ pure(undefined as never);

/** Discards a coroutine. No one is listening any more, so a finalizer that yields just goes on. */
export function discardCoroutine<Out, In, Name extends string, A, E>(
  effect: Coroutine<Out, In, Name>,
  paused: Continuation<In, A, E>,
): Eff<void, Without<E, Coroutine<Out, In, Name>>> {
  // It gets `undefined`, as from a `for…of` loop, whatever `In` says.
  return interpret(effect, paused.discard(), { yield: () => pure(undefined as In) });
}
