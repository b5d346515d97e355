import { effect, ensure, forEach, handle, handleWith, pure } from "../core/index.js";
import type { Eff, Effect, Without } from "../core/index.js";
import { listToArray, type List } from "../support/list.js";
import { check, hasFields, requireEff, requireFunction } from "../machine/diagnostics/checks.js";
import { checkEffect } from "./support/kinds.js";
import { retyped, withRow } from "./support/retyped.js";
import { evalState, state, type State } from "./state.js";

/** A log of items of type `W`. */
export interface Writer<in out W, Name extends string = string> extends Effect<Name, "of"> {
  tell(item: W): Eff<void, Writer<W, Name>>;
  /** Also gives what `body` told. The items still go to the log, each as it is told. */
  listen<A, E>(body: Eff<A, E>): Eff<{ value: A; output: W[] }, E | Writer<W, Name>>;
  /** Passes each item that `body` tells through `f`. */
  censor<A, E>(f: (item: W) => W, body: Eff<A, E>): Eff<A, E | Writer<W, Name>>;
  /** The same effect, with its type set. */
  of<T>(): Writer<T, Name>;
}

/** Makes a Writer effect: `writer("Log").of<string>()`. */
export function writer<const Name extends string>(name: Name): Writer<unknown, Name> {
  return effect<Writer<unknown, Name>>(name, ["tell", "listen", "censor"], (self) => ({ of: retyped(self) }));
}

/** Handles Writer, and gives the result with the items in order. */
export function runWriter<W, Name extends string, A, E>(
  effect: Writer<W, Name>,
  body: Eff<A, E>,
): Eff<{ value: A; output: W[] }, Without<E, Writer<W, Name>>> {
  return foldWriter(effect, null, (before: List<W>, last) => ({ last, before }), body).map(
    ({ value, output }) => ({
      value,
      output: listToArray(output),
    }),
  );
}

/** Handles Writer by folding the items into one value. Branches share it, so `combine` must not mutate it. */
export function foldWriter<W, Name extends string, Total, A, E>(
  effect: Writer<W, Name>,
  initial: Total,
  combine: (total: Total, item: W) => Total,
  body: Eff<A, E>,
): Eff<{ value: A; output: Total }, Without<E, Writer<W, Name>>> {
  requireFunction(combine, "The combine of foldWriter");
  return handleWith(effect, initial, body, (value, output) => pure({ value, output }), {
    tell: (h, item) => h.get().flatMap((total) => h.set(combine(total, item))),
    listen: (h, inner) => h.locally(listening(effect, inner)),
    censor: (h, f, inner) => h.locally(censoring(effect, f, inner)),
  });
}

function listening<W, Name extends string>(
  effect: Writer<W, Name>,
  body: Eff<unknown, unknown>,
): Eff<{ value: unknown; output: W[] }, unknown> {
  return handleWith(
    effect,
    null,
    body,
    (value, heard: List<W>) => pure({ value, output: listToArray(heard) }),
    {
      tell: (h, last) =>
        h
          .get()
          .flatMap((before) => h.set({ last, before }))
          .flatMap(() => effect.tell(last)),
      listen: (h, inner) => h.locally(listening(effect, inner)),
      censor: (h, f, inner) => h.locally(censoring(effect, f, inner)),
    },
  );
}

function censoring<W, Name extends string>(
  effect: Writer<W, Name>,
  f: (item: W) => W,
  body: Eff<unknown, unknown>,
): Eff<unknown, unknown> {
  return telling(effect, (item) => effect.tell(f(item)), body);
}

function telling<W, Name extends string, A, E, F>(
  effect: Writer<W, Name>,
  tell: (item: W) => Eff<void, F>,
  body: Eff<A, E>,
): Eff<A, Without<E, Writer<W, Name>> | F> {
  return handle(effect, body, {
    tell: (_h, item) => tell(item),
    listen: (h, inner) => h.locally(listening(effect, inner)),
    censor: (h, f, inner) => h.locally(censoring(effect, f, inner)),
  });
}

/** Handles Writer by folding each item into the State `total` as it is told. */
export function runWriterInState<W, Name extends string, S, StateName extends string, A, E>(
  effect: Writer<W, Name>,
  total: State<S, StateName>,
  combine: (total: S, item: W) => NoInfer<S>,
  body: Eff<A, E>,
): Eff<A, Without<E, Writer<W, Name>> | State<S, StateName>> {
  checkEffect(total, "State", "The total of runWriterInState");
  requireFunction(combine, "The combine of runWriterInState");
  return telling(effect, (item) => total.modify((old) => combine(old, item)), body);
}

const HeldBack = /* @__PURE__ */ state("pass");

/**
 * Holds back what `body` tells, and then tells what the `edit` in its result makes of it. If either fails, the
 * items are told as they were.
 */
export function pass<W, Name extends string, A, E>(
  effect: Writer<W, Name>,
  body: Eff<{ readonly value: A; readonly edit: (items: W[]) => readonly W[] }, E>,
): Eff<A, E | Writer<W, Name>> {
  checkEffect(effect, "Writer", "The effect of pass");
  requireEff(body, "The body of pass");
  const Held = HeldBack.of<List<W>>();
  const take = Held.update((held) => ({ value: listToArray(held), state: null }));
  const tellAll = (items: readonly W[]): Eff<unknown, Writer<W, Name>> =>
    forEach(items, (item) => effect.tell(item));
  const edited = runWriterInState(effect, Held, (before, last) => ({ last, before }), body).flatMap(
    (result) => {
      const isRight = hasFields(result, "value") && typeof result.edit === "function";
      check(isRight, "The result of the body of pass", "{ value, edit }", result);
      // The items stay held until `edit` has returned, so that they are not lost if it throws.
      return Held.get()
        .flatMap((held) => {
          const items = result.edit(listToArray(held));
          check(Array.isArray(items), "The result of the edit of pass", "an array", items);
          return Held.put(null).flatMap(() => tellAll(items));
        })
        .map(() => result.value);
    },
  );
  return withRow(evalState(Held, null, ensure(edited, take.flatMap(tellAll))));
}
