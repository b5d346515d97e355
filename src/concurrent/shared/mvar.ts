import {
  effect,
  interpret,
  lazy,
  pure,
  type Eff,
  type Effect,
  type Found,
  type Without,
} from "../../core/index.js";
import type { Next } from "../../effects/input.js";
import { retyped } from "../../effects/support/retyped.js";
import { Channel } from "./channel.js";
import { valueOf } from "../scheduler/scope.js";
import { badArgument } from "../../machine/diagnostics/checks.js";
import { effectName, reportingItself } from "../scheduler/switching.js";
import type { Concurrent } from "../types.js";
import { operation } from "../scheduler/waiting.js";

/** A synchronising variable: a box that is empty or holds one `T`. */
export interface MVar<in out T, Name extends string = string> extends Effect<Name, "of"> {
  /** Waits until it is empty, and fills it. */
  put(value: T): Eff<void, MVar<T, Name>>;
  /** Waits until it is full, and empties it. */
  take(): Eff<T, MVar<T, Name>>;
  /** Waits until it is full, and leaves it so. */
  peek(): Eff<T, MVar<T, Name>>;
  tryPut(value: T): Eff<boolean, MVar<T, Name>>;
  tryTake(): Eff<Found<T>, MVar<T, Name>>;
  tryPeek(): Eff<Found<T>, MVar<T, Name>>;
  /** The same effect, with its type set. */
  of<U>(): MVar<U, Name>;
}

/** Makes an MVar effect: `mvar("Result").of<number>()`. */
export function mvar<const Name extends string>(name: Name): MVar<unknown, Name> {
  return effect<MVar<unknown, Name>>(
    name,
    ["put", "take", "peek", "tryPut", "tryTake", "tryPeek"],
    (self) => ({ of: retyped(self) }),
  );
}

/** Handles MVar with one that starts empty, for `{}`, or full, for `{ value }`. */
export function runMVar<T, Name extends string, A, E>(
  effect: MVar<T, Name>,
  initial: { readonly value?: NoInfer<T> },
  body: Eff<A, E>,
): Eff<A, Without<E, MVar<T, Name>> | Concurrent> {
  if (
    typeof initial !== "object" ||
    initial === null ||
    Reflect.ownKeys(initial).some((key) => key !== "value")
  ) {
    throw badArgument("The start of an MVar", "{} or { value }", initial);
  }
  const found = (next: Next<T> | null): Eff<Found<T>> =>
    pure(next === null || next.done ? { ok: false } : { ok: true, value: next.value });
  return lazy(() => {
    // It is never closed, so every read has a value.
    const channel = new Channel<T>(effectName(effect), 1);
    if ("value" in initial) channel.tryWrite(valueOf({ value: initial.value }));
    return interpret(effect, reportingItself(body), {
      put: (value) => channel.write(value),
      take: () => channel.read.map(valueOf<T>),
      peek: () => channel.peek.map(valueOf<T>),
      tryPut: (value) => operation(() => pure(channel.tryWrite(value))),
      tryTake: () => channel.readNow.flatMap(found),
      tryPeek: () => operation(() => found(channel.tryPeek())),
    });
  });
}

/** An MVar that can be looked at but not changed. */
export interface MVarView<in out T, Name extends string = string> extends Effect<Name, "of"> {
  peek(): Eff<T, MVarView<T, Name>>;
  tryPeek(): Eff<Found<T>, MVarView<T, Name>>;
  /** The same effect, with its type set. */
  of<U>(): MVarView<U, Name>;
}

/** Makes an MVarView effect. */
export function mvarView<const Name extends string>(name: Name): MVarView<unknown, Name> {
  return effect<MVarView<unknown, Name>>(name, ["peek", "tryPeek"], (self) => ({ of: retyped(self) }));
}

/** Handles MVarView as a view of `source`. */
export function runMVarView<T, Name extends string, SourceName extends string, A, E>(
  effect: MVarView<T, Name>,
  source: MVar<NoInfer<T>, SourceName>,
  body: Eff<A, E>,
): Eff<A, Without<E, MVarView<T, Name>> | MVar<T, SourceName>> {
  if (typeof source?.peek !== "function" || typeof source.take !== "function")
    throw badArgument("The source of runMVarView", "an MVar", source);
  return interpret(effect, body, { peek: () => source.peek(), tryPeek: () => source.tryPeek() });
}
