import { effect, interpret, lazy, pure, type Eff, type Effect, type Without } from "../../core/index.js";
import { retyped } from "../../effects/support/retyped.js";
import { fork } from "../fibers.js";
import { badArgument, requireFunction } from "../../machine/diagnostics/checks.js";
import { newId, noteRead, noteWrite } from "../scheduler/observer.js";
import { DONE, effectName, reportingItself } from "../scheduler/switching.js";
import type { Concurrent, Fiber, Forked } from "../types.js";
import { Crowd } from "./lines.js";
import { operation } from "../scheduler/waiting.js";

/** One subscriber's place in the events. Those that it has not read are kept for as long as it is. */
export interface Subscription<T> {
  /** Waits for the next event. */
  next(): Eff<T, Concurrent>;
  /** Runs `f` on each event until it gives false. */
  consumeWhile<E>(f: (event: T) => Eff<boolean, E>): Eff<void, E | Concurrent>;
  /** Skips to the next event that satisfies `predicate`. */
  find<Match extends T>(predicate: (event: T) => event is Match): Eff<Match, Concurrent>;
  find(predicate: (event: T) => boolean): Eff<T, Concurrent>;
}

/** A broadcast of `T`s. Each subscriber gets every event from its subscription on. */
export interface Events<in out T, Name extends string = string> extends Effect<
  Name,
  "forkSubscriber" | "of"
> {
  /** Never waits. */
  publish(event: T): Eff<void, Events<T, Name>>;
  subscribe(): Eff<Subscription<T>, Events<T, Name>>;
  /** Subscribes now and forks `body`, so that it misses nothing published before it first runs. */
  forkSubscriber<A, E>(
    body: (subscription: Subscription<T>) => Eff<A, E>,
  ): Eff<Fiber<A>, Forked<E> | Events<T, Name>>;
  /** The same effect, with its type set. */
  of<U>(): Events<U, Name>;
}

/** Makes an Events effect: `events("Clicks").of<Click>()`. */
export function events<const Name extends string>(name: Name): Events<unknown, Name> {
  return effect<Events<unknown, Name>>(name, ["publish", "subscribe"], (self) => ({
    forkSubscriber: (body) => {
      requireFunction(body, "The argument of forkSubscriber");
      return self.subscribe().flatMap((subscription) => fork(lazy(() => body(subscription))));
    },
    of: retyped(self),
  }));
}

/** The events form a list that only subscribers hold, so there is nothing to unsubscribe from. */
interface Slot<T> {
  filled: { readonly event: T; readonly next: Slot<T> } | null;
}

/** Handles Events. */
export function runEvents<T, Name extends string, A, E>(
  effect: Events<T, Name>,
  body: Eff<A, E>,
): Eff<A, Without<E, Events<T, Name>> | Concurrent> {
  return lazy(() => {
    const id = newId();
    const crowd = new Crowd(id, `an event from ${effectName(effect)}`);
    let end: Slot<T> = { filled: null };
    return interpret(effect, reportingItself(body), {
      publish: (event) =>
        operation(() => {
          end.filled = { event, next: { filled: null } };
          end = end.filled.next;
          crowd.release();
          return DONE;
        }),
      subscribe: () => operation(() => pure(subscription(id, end, crowd))),
    });
  });
}

function subscription<T>(id: number, slot: Slot<T>, crowd: Crowd): Subscription<T> {
  noteRead(id);
  const next: Eff<T, Concurrent> = operation((fiber) => {
    // A write, since several fibers may share a subscription.
    noteWrite(id);
    if (slot.filled === null) return crowd.join(fiber).flatMap(() => next);
    const { event } = slot.filled;
    slot = slot.filled.next;
    return pure(event);
  });
  const find = (predicate: (event: T) => boolean): Eff<T, Concurrent> => {
    requireFunction(predicate, "The argument of find");
    const loop: Eff<T, Concurrent> = next.flatMap((event) => (predicate(event) ? pure(event) : loop));
    return loop;
  };
  const consumeWhile = <E>(f: (event: T) => Eff<boolean, E>): Eff<void, E | Concurrent> => {
    const loop: Eff<void, E | Concurrent> = next
      .flatMap(requireFunction(f, "The argument of consumeWhile"))
      .flatMap((goesOn) => {
        // A forgotten `return` would otherwise stop it after one event, with no sign.
        if (typeof goesOn !== "boolean")
          throw badArgument("The result of a step of consumeWhile", "true or false", goesOn);
        return goesOn ? loop : DONE;
      });
    return loop;
  };
  return { next: () => next, find, consumeWhile };
}
