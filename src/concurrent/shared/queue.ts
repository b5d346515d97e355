import { effect, interpret, lazy, pure, type Eff, type Effect, type Without } from "../../core/index.js";
import { END, type Next } from "../../effects/input.js";
import { retyped } from "../../effects/support/retyped.js";
import { Channel } from "./channel.js";
import { ClosedQueueError } from "../errors.js";
import {
  badArgument,
  requireFunction,
  requireItems,
  noteUnknownOptions,
} from "../../machine/diagnostics/checks.js";
import { DONE, effectName, reportingItself } from "../scheduler/switching.js";
import type { Concurrent } from "../types.js";
import { operation } from "../scheduler/waiting.js";

/** A first-in first-out queue of `T`s between fibers. */
export interface Queue<in out T, Name extends string = string> extends Effect<
  Name,
  "readEach" | "drain" | "of"
> {
  /** Waits for room. On a closed queue it throws a `ClosedQueueError`. */
  write(item: T): Eff<void, Queue<T, Name>>;
  /** Waits for an item. It is `done` once the queue is closed and empty. */
  read(): Eff<Next<T>, Queue<T, Name>>;
  /** `read`, but the item stays. */
  peek(): Eff<Next<T>, Queue<T, Name>>;
  /** False where `write` would wait. */
  tryWrite(item: T): Eff<boolean, Queue<T, Name>>;
  /** `null` where `read` would wait. */
  tryRead(): Eff<Next<T> | null, Queue<T, Name>>;
  /** `null` where `peek` would wait. */
  tryPeek(): Eff<Next<T> | null, Queue<T, Name>>;
  close(): Eff<void, Queue<T, Name>>;
  /** Runs `f` on each item, until the queue is closed and empty. */
  readEach<E>(f: (item: T) => Eff<unknown, E>): Eff<void, E | Queue<T, Name>>;
  /** Takes all the items that are in the queue, without waiting. That of a writer who waits for room is not yet in it. */
  drain(): Eff<T[], Queue<T, Name>>;
  /** The same effect, with its type set. */
  of<U>(): Queue<U, Name>;
}

/** Makes a Queue effect: `queue("Jobs").of<Job>()`. */
export function queue<const Name extends string>(name: Name): Queue<unknown, Name> {
  return effect<Queue<unknown, Name>>(
    name,
    ["write", "read", "peek", "tryWrite", "tryRead", "tryPeek", "close"],
    (self) => ({
      readEach<E>(f: (item: unknown) => Eff<unknown, E>) {
        requireFunction(f, "The argument of readEach");
        const loop: Eff<void, E | Queue<unknown, Name>> = self
          .read()
          .flatMap((next) => (next.done ? DONE : lazy(() => f(next.value)).flatMap(() => loop)));
        return loop;
      },
      drain: () => drain(self),
      of: retyped(self),
    }),
  );
}

/**
 * `drain` is no operation, which every handler of Queue would have to have. It sends `tryRead`s with this as an
 * argument, and a handler that knows of it fills it in one step, so that a cancellation cannot come half way.
 */
class Batch<T> {
  readonly items: T[] = [];
}

function drain<T, Name extends string>(self: Queue<T, Name>): Eff<T[], Queue<T, Name>> {
  const tryRead: (batch: Batch<T>) => ReturnType<Queue<T, Name>["tryRead"]> = self.tryRead;
  return lazy(() => {
    const batch = new Batch<T>();
    const loop: Eff<T[], Queue<T, Name>> = tryRead(batch).flatMap((next) => {
      if (next === null || next.done) return pure(batch.items);
      batch.items.push(next.value);
      return loop;
    });
    return loop;
  });
}

export interface QueueOptions {
  /**
   * How many items it holds before writers wait. The default is no limit. With 0 each write waits for a reader;
   * if that reader is cancelled before it runs, the item is kept for the next.
   */
  readonly capacity?: number;
}

export function requireCapacity(options: QueueOptions, ...others: string[]): number {
  if (typeof options !== "object" || options === null || Symbol.iterator in options) {
    throw badArgument("The options of a queue", "an object such as { capacity: 8 }, or {}", options);
  }
  noteUnknownOptions(options, ["capacity", ...others]);
  const { capacity = Infinity } = options;
  if (capacity === Infinity || (Number.isInteger(capacity) && capacity >= 0)) return capacity;
  throw badArgument("The capacity of a queue", "a whole number, 0 or more", capacity);
}

/** Handles Queue with an empty one. */
export function runQueue<T, Name extends string, A, E>(
  effect: Queue<T, Name>,
  options: QueueOptions,
  body: Eff<A, E>,
): Eff<A, Without<E, Queue<T, Name>> | Concurrent> {
  const capacity = requireCapacity(options);
  const name = effectName(effect);
  return lazy(() => serveQueue(effect, new Channel<T>(name, capacity), body));
}

export function serveQueue<T, Name extends string, A, E>(
  effect: Queue<T, Name>,
  channel: Channel<T>,
  body: Eff<A, E>,
): Eff<A, Without<E, Queue<T, Name>> | Concurrent> {
  return interpret(effect, reportingItself(body), {
    write: (item) => channel.write(item),
    read: () => channel.read,
    peek: () => channel.peek,
    tryWrite: (item) => operation(() => pure(channel.tryWrite(item))),
    tryRead: (batch?: unknown) =>
      batch instanceof Batch ? operation(() => pure(channel.readInto(batch.items))) : channel.readNow,
    tryPeek: () => operation(() => pure(channel.tryPeek())),
    close: () => operation(() => pure(channel.close())),
  });
}

/** Handles Queue with a closed one that holds `items`. It never waits, so it needs no fibers. */
export function runQueueList<T, Name extends string, A, E>(
  effect: Queue<T, Name>,
  items: Iterable<NoInfer<T>>,
  body: Eff<A, E>,
): Eff<A, Without<E, Queue<T, Name>>> {
  const all = requireItems(items, "The items of runQueueList");
  const write = (): Eff<never> => {
    throw new ClosedQueueError(
      `Cannot write to ${effectName(effect)}: runQueueList makes it read-only. Use runQueue.`,
    );
  };
  return lazy(() => {
    let index = 0;
    const at = (position: number): Eff<Next<T>> =>
      pure(position < all.length ? { done: false, value: all[position] } : END);
    const [read, peek] = [() => at(index++), () => at(index)];
    return interpret(effect, body, {
      write,
      read,
      peek,
      tryWrite: write,
      tryRead: read,
      tryPeek: peek,
      close: () => DONE,
    });
  });
}
