import { Channel } from "../concurrent/shared/channel.js";
import { requireCapacity, serveQueue, type Queue, type QueueOptions } from "../concurrent/shared/queue.js";
import { badArgument, requireFunction } from "../machine/diagnostics/checks.js";
import { DONE, effectName } from "../concurrent/scheduler/switching.js";
import type { Withdraw } from "../concurrent/scheduler/fiber.js";
import type { Concurrent } from "../concurrent/types.js";
import { operation } from "../concurrent/scheduler/waiting.js";
import {
  bracket,
  effect,
  interpret,
  lazy,
  pure,
  tryCatch,
  type Eff,
  type Effect,
  type Without,
} from "../core/index.js";
import { retyped, withRow } from "../effects/support/retyped.js";
import { actorOf, type Actor } from "./actor.js";
import { shutDownAndWait } from "./failure.js";
import { spawn } from "./lifecycle.js";
import { receive } from "./messages.js";
import type { Pid, Process, Spawned } from "./types.js";

/** A set of processes that are sent each event of type `T`. */
export interface Observers<in out T, Name extends string = string> extends Effect<Name, "of"> {
  /** A process is dropped when it dies. */
  register(pid: Pid): Eff<void, Observers<T, Name>>;
  forget(pid: Pid): Eff<void, Observers<T, Name>>;
  /** Sends `event` to each observer. It never waits. */
  notify(event: T): Eff<void, Observers<T, Name>>;
  list(): Eff<Pid[], Observers<T, Name>>;
  /** The same effect, with its type set. */
  of<U>(): Observers<U, Name>;
}

/** Makes an Observers effect: `observers("Changes").of<Change>()`. */
export function observers<const Name extends string>(name: Name): Observers<unknown, Name> {
  return effect<Observers<unknown, Name>>(name, ["register", "forget", "notify", "list"], (self) => ({
    of: retyped(self),
  }));
}

/** Handles Observers, starting with none. */
export function runObservers<T, Name extends string, A, E>(
  effect: Observers<T, Name>,
  body: Eff<A, E>,
): Eff<A, Without<E, Observers<T, Name>> | Concurrent> {
  const use = (members: Map<Actor, Withdraw>): Eff<A, Without<E, Observers<T, Name>> | Concurrent> =>
    interpret(effect, body, {
      register: (pid) =>
        operation(() => {
          const actor = actorOf(pid);
          if (actor !== null && !members.has(actor))
            members.set(
              actor,
              actor.onDeath(() => members.delete(actor)),
            );
          return DONE;
        }),
      forget: (pid) =>
        operation(() => {
          const actor = actorOf(pid);
          if (actor !== null) members.get(actor)?.();
          if (actor !== null) members.delete(actor);
          return DONE;
        }),
      notify: (event) => operation(() => pure(members.forEach((_, { mailbox }) => mailbox.deliver(event)))),
      list: () => operation(() => pure(Array.from(members.keys(), ({ pid }): Pid => pid))),
    });
  return bracket(
    DONE.map(() => new Map<Actor, Withdraw>()),
    use,
    (members) => pure(members.forEach((withdraw) => withdraw())),
  );
}

/** Starts a process that runs `callback` on each event that it is sent. Give its pid to `register`. */
export function spawnObserver<T, E>(
  callback: (event: T) => Eff<unknown, E>,
): Eff<Pid, Process | Spawned<E | Process>> {
  requireFunction(callback, "The callback of spawnObserver");
  // Nothing checks that it is registered only where the events are `T`s.
  const loop: Eff<never, E | Process> = receive()
    .flatMap((event) => callback(event as T))
    .flatMap(() => loop);
  return spawn(loop);
}

export interface ObserverQueueOptions extends QueueOptions {
  /** What happens to an event when the queue is full. With `"wait"`, the default, it waits in the observer's mailbox. */
  readonly whenFull?: "wait" | "drop";
}

/** Gives `body` an observer to register, and handles `effect` with a queue of the events that it is sent. */
export function withObserverQueue<T, Name extends string, A, E>(
  effect: Queue<T, Name>,
  options: ObserverQueueOptions,
  body: (observer: Pid) => Eff<A, E>,
): Eff<A, Without<E, Queue<T, Name>> | Process> {
  const capacity = requireCapacity(options, "whenFull");
  const { whenFull = "wait" } = options;
  if (whenFull !== "wait" && whenFull !== "drop") throw badArgument("whenFull", '"wait" or "drop"', whenFull);
  requireFunction(body, "The body of withObserverQueue");
  return withRow(
    lazy(() => {
      const channel = new Channel<T>(effectName(effect), capacity);
      const write = (event: T): Eff<unknown, Concurrent> =>
        whenFull === "drop" ? DONE.map(() => channel.tryWrite(event)) : channel.write(event);
      const forward = (event: T): Eff<unknown, Concurrent> =>
        tryCatch(write(event), (error) => {
          if (channel.isClosed) return DONE;
          throw error;
        });
      return bracket(
        spawnObserver(forward),
        (observer) => serveQueue(effect, channel, body(observer)),
        (pid) => shutDownAndWait(pid),
      );
    }),
  );
}
