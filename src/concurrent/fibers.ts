import { effect, interpret, lazy, pure, type Eff, type Effect } from "../core/index.js";
import { withRow } from "../effects/retyped.js";
import { CancelledError } from "./errors.js";
import { Group, resultOfBody, valueOf } from "./group.js";
import { requireOptions } from "./options.js";
import {
  badArgument,
  CancellationMask,
  DONE,
  leaveFiber,
  notMadeHere,
  requireEff,
  requireFunction,
  watched,
  withTask,
} from "./switching.js";
import { Handle, type Task } from "./task.js";
import type { Concurrent, Fiber, Forked, Scoped } from "./types.js";
import { giveWay, giveWayKeeping, operation, wait } from "./waiting.js";

interface Scope extends Effect<"Scope"> {
  fork<A>(body: Eff<A, unknown>, name: string | undefined): Eff<Fiber<A>, Scope>;
}
const Scope = /* @__PURE__ */ effect<Scope>("Scope", ["fork"]);

/** Runs `body`, in which `fork` starts children, and waits for them all. If one fails, the rest are cancelled. */
export function scope<A, E>(body: Eff<A, E>): Eff<A, Scoped<E> | Concurrent> {
  requireEff(body, "The body of scope");
  return withTask((opener) => openScope(new Group(opener), body).result);
}

export function openScope<A>(
  group: Group,
  body: Eff<A, unknown>,
): { readonly main: Task; readonly result: Eff<A> } {
  group.servesFork = true;
  const main = group.spawnBody(body, ({ ending }) => {
    if (ending === null) group.close();
  });
  let isCutShort = false;
  const onEnd = ({ ending }: Task): void => {
    isCutShort ||= group.isClosing && ending === null;
  };
  group.hasResult = () => main.ending !== null && !isCutShort;
  const serving = interpret(Scope, group.run(), {
    fork(child, name) {
      const fiber = new Handle(group.spawn(child, onEnd, name));
      // A loop that only forks has to let its children run too, or they would all pile up unstarted.
      return group.scheduler.isTurnOver() ? withTask(giveWayKeeping, fiber) : pure(fiber);
    },
  });
  return { main, result: serving.flatMap(() => resultOfBody<A>(main)) };
}

export interface ForkOptions {
  /** What a report of a deadlock calls the fiber. */
  readonly name?: string;
}

/** Starts `body` as a child of the nearest `scope`, or of the run. It sees the handlers around that scope. */
export function fork<A, E>(body: Eff<A, E>, options?: ForkOptions): Eff<Fiber<A>, Forked<E>> {
  const name = options === undefined ? undefined : requireOptions(options, "fork").name;
  if (name !== undefined && typeof name !== "string")
    throw badArgument("The name of a fiber", "a string", name);
  return withRow(Scope.fork<A>(requireEff(body, "The body of fork"), name));
}

function handleOf(fiber: unknown, user: string): Handle {
  if (fiber instanceof Handle) return fiber;
  const problem = badArgument(`The argument of ${user}`, "a fiber from fork", fiber);
  throw notMadeHere(problem, fiber, ["label", "task", "ending"]);
}

export function nameOf({ label }: Task | Handle): string {
  return typeof label === "number" ? `fiber ${label}` : label;
}

function untilEnded(task: Task, { task: target }: Handle): Eff<void, Concurrent> {
  if (target === null) return DONE;
  if (target.scheduler !== task.scheduler) throw badArgument("A fiber", "used in its own run", "in another");
  return wait(task, `${nameOf(target)} to end`, () => target.addJoiner(task));
}

/** Waits for the fiber's result. If it ended without one, this throws a `CancelledError`. */
export function join<A>(fiber: Fiber<A>): Eff<A, Concurrent> {
  const target = handleOf(fiber, "join");
  return operation((task) =>
    target.task === null
      ? pure(resultOf<A>(target))
      : untilEnded(task, target).map(() => resultOf<A>(target)),
  );
}

export function resultOf<A>(task: Task | Handle): A {
  if (task.ending === null)
    throw new CancelledError(`There is no result from ${nameOf(task)}: it was cancelled, or ended itself.`);
  return valueOf(task.ending);
}

/** Unwinds the fiber from its next wait, and waits until its finalizers have run. */
export function cancel(fiber: Fiber<unknown>): Eff<void, Concurrent> {
  const target = handleOf(fiber, "cancel");
  return operation((task) => {
    target.task?.cancel();
    return untilEnded(task, target);
  });
}

/** Ends the running fiber with no result, as if it had been cancelled. */
export function endFiber(): Eff<never, Concurrent> {
  return leaveFiber;
}

/** Lets the other fibers run. */
export function yieldNow(): Eff<void, Concurrent> {
  return withTask((task) => {
    task.scheduler.noteYield();
    return giveWay(task);
  });
}

/** Puts off cancellation while `body` runs, except inside `restore`, where it is as it was outside. */
export function maskCancellation<A, E>(
  body: (restore: <B, F>(inner: Eff<B, F>) => Eff<B, F>) => Eff<A, E>,
): Eff<A, E> {
  requireFunction(body, "maskCancellation");
  return lazy(() => {
    const mask = new CancellationMask();
    return watched(
      mask,
      true,
      lazy(() => body((inner) => watched(mask, false, inner))),
    );
  });
}
