import { interpret, lazy, pure, type Eff } from "../core/index.js";
import { withRow } from "../effects/support/retyped.js";
import { CancelledError } from "./errors.js";
import { Forking } from "./forking.js";
import { Scope, resultOfBody, valueOf } from "./scheduler/scope.js";
import {
  badArgument,
  notMadeHere,
  requireEff,
  requireFunction,
  requireOptions,
} from "../machine/diagnostics/checks.js";
import {
  actingDirectly,
  called,
  CancellationMask,
  DONE,
  leaveFiber,
  sendingDirectly,
  watched,
  withFiber,
  unlessBarred,
} from "./scheduler/switching.js";
import { noteRead } from "./scheduler/observer.js";
import { Handle, type Fiber as LiveFiber } from "./scheduler/fiber.js";
import type { Concurrent, Fiber, Forked, Scoped } from "./types.js";
import {
  giveWay,
  giveWayKeeping,
  refusing,
  operate,
  operation,
  stepAside,
  wait,
  withinBudget,
} from "./scheduler/waiting.js";

/** Runs `body`, in which `fork` starts children, and waits for them all. If one fails, the rest are cancelled. */
export function scope<A, E>(body: Eff<A, E>): Eff<A, Scoped<E> | Concurrent> {
  requireEff(body, "The body of scope");
  return called("scope", unlessBarred(withinBudget((opener) => openScope(new Scope(opener), body).result)));
}

export function openScope<A>(
  scope: Scope,
  body: Eff<A, unknown>,
): { readonly main: LiveFiber; readonly result: Eff<A> } {
  scope.servesFork = true;
  const main = scope.spawnBody(body, ({ ending }) => {
    if (ending === null) scope.close();
  });
  let isCutShort = false;
  const onEnd = ({ ending }: LiveFiber): void => {
    isCutShort ||= scope.isClosing && ending === null;
  };
  scope.hasResult = () => main.ending !== null && !isCutShort;
  const serving = interpret(Forking, scope.run(), {
    fork(child, name) {
      const handle = new Handle(scope.spawn(child, onEnd, name));
      // A loop that only forks has to let its children run too, or they would all pile up unstarted.
      if (scope.scheduler.isTurnOver()) return withFiber(giveWayKeeping, handle);
      return scope.scheduler.isSliceOver() ? withFiber(stepAsideKeeping, handle) : pure(handle);
    },
  });
  return { main, result: serving.flatMap(() => resultOfBody<A>(main)) };
}

function stepAsideKeeping<A>(fiber: LiveFiber, value: A): Eff<A> {
  return stepAside(fiber).map(() => value);
}

export interface ForkOptions {
  /** What a report of a deadlock calls the fiber. */
  readonly name?: string;
}

/**
 * Starts `body` as a child of the nearest `scope`, or of the run. It sees the handlers around that scope.
 * @function
 */
export const fork = /* @__PURE__ */ sendingDirectly("fork", function fork<
  A,
  E,
>(body: Eff<A, E>, options?: ForkOptions): Eff<Fiber<A>, Forked<E>> {
  const name = options === undefined ? undefined : requireOptions(options, "fork", ["name"]).name;
  if (name !== undefined && typeof name !== "string")
    throw badArgument("The name of a fiber", "a string", name);
  return withRow(Forking.fork<A>(requireEff(body, "The body of fork"), name));
});

function handleOf(fiber: unknown, user: string): Handle {
  if (fiber instanceof Handle) return fiber;
  const problem = badArgument(`The argument of ${user}`, "a fiber from fork", fiber);
  throw notMadeHere(problem, fiber, ["label", "fiber", "ending"]);
}

export function nameOf({ label }: Pick<LiveFiber, "label">): string {
  return typeof label === "number" ? `fiber ${label}` : label;
}

function untilEnded(fiber: LiveFiber, { fiber: target }: Handle): Eff<void, Concurrent> {
  if (target === null) return DONE;
  if (target.scheduler !== fiber.scheduler) throw badArgument("A fiber", "used in its own run", "in another");
  return wait(fiber, `${nameOf(target)} to end`, () => target.addJoiner(fiber));
}

/**
 * Waits for the fiber's result. If it ended without one, this throws a `CancelledError`.
 * @function
 */
export const join = /* @__PURE__ */ actingDirectly(
  "join",
  function join<A>(fiber: Fiber<A>): Eff<A, Concurrent> {
    const target = handleToJoin(fiber);
    return called("join", operation(resultWhenEnded<A>, target), target);
  },
  handleToJoin,
  (caller, target) => operate(caller, resultWhenEnded, target),
);

function handleToJoin(fiber: unknown): Handle {
  return handleOf(fiber, "join");
}

function resultWhenEnded<A>(caller: LiveFiber, target: Handle): Eff<A, Concurrent> {
  noteRead(target.id);
  return target.fiber === null ? pure(resultOf<A>(target)) : awaitResult(caller, target);
}

/** Apart, so that the usual path allocates nothing for the closure. */
function awaitResult<A>(caller: LiveFiber, target: Handle): Eff<A, Concurrent> {
  return untilEnded(caller, target).map(() => resultOf<A>(target));
}

export function resultOf<A>(fiber: LiveFiber | Handle): A {
  const { ending } = fiber;
  if (ending !== null) return valueOf(ending);
  throw noResultFrom(fiber);
}

export function noResultFrom(fiber: LiveFiber | Handle): CancelledError {
  return new CancelledError(`There is no result from ${nameOf(fiber)}: it was cancelled, or ended itself.`);
}

/** Unwinds the fiber from its next wait, and waits until its finalizers have run. */
export function cancel(fiber: Fiber<unknown>): Eff<void, Concurrent> {
  const target = handleOf(fiber, "cancel");
  return called(
    "cancel",
    operation((caller) => {
      noteRead(target.id);
      target.fiber?.cancel();
      return untilEnded(caller, target);
    }),
    target,
  );
}

/** Ends the running fiber with no result, as if it had been cancelled. */
export function endFiber(): Eff<never, Concurrent> {
  return leaveFiber;
}

/** Lets the other fibers run. */
export function yieldNow(): Eff<void, Concurrent> {
  return called("yieldNow", withFiber(yieldTurn));
}

function yieldTurn({ scheduler }: LiveFiber): Eff<void, Concurrent> {
  scheduler.noteYield();
  return giveWay(REFUSING_TO_YIELD);
}

/** A loop that yields until another fiber has done something would never end if it kept its turn. */
const REFUSING_TO_YIELD = /* @__PURE__ */ refusing("the other fibers, in yieldNow");

/** Puts off cancellation while `body` runs, except inside `restore`, where it is as it was outside. */
export function maskCancellation<A, E>(
  body: (restore: <B, F>(inner: Eff<B, F>) => Eff<B, F>) => Eff<A, E>,
): Eff<A, E> {
  requireFunction(body, "The argument of maskCancellation");
  return lazy(() => {
    const mask = new CancellationMask();
    return watched(
      mask,
      true,
      lazy(() => body((inner) => watched(mask, false, inner))),
    );
  });
}
