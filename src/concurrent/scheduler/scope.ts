/*
 * Note [Winding up]
 *
 * A child may already have taken an item when its parent is cancelled, and unwinding the parent would drop it. So the
 * children are cancelled first, and the parent is unwound only if they leave no result. If they leave one, it goes
 * on, and is cancelled at its next wait.
 */
import { lazy, OneShotError, pure, tryCatch, UnhandledOperationError, type Eff } from "../../core/index.js";
import { Chain } from "./chain.js";
import { CleanupError } from "../errors.js";
import type { Scheduler } from "./scheduler.js";
import { describe } from "../../machine/errors.js";
import {
  DONE,
  leaveFiber,
  whenFailing,
  park,
  watched,
  withFiber,
  type Failure,
  type Watcher,
} from "./switching.js";
import { Fiber } from "./fiber.js";

/** The inside of a scope: the fibers that run on top of one place on the stack. */
export class Scope implements Watcher {
  readonly fibers = new Chain<Fiber>();
  readonly scheduler: Scheduler;
  isOnStack = true;
  isClosing = false;
  servesFork = false;
  /** The fiber that this scope has parked, while it is parked. */
  parent: Fiber | null = null;
  /** The child to run next: see Note [Routing]. */
  next: Fiber | null = null;
  stalled: Fiber[] | null = null;

  /** Whether the fibers, once they have all ended, left a whole result: see Note [Winding up]. */
  hasResult: (() => boolean) | null = null;

  /** The part of the opener's own work that is inside the scope, while it lasts. */
  body: Fiber | null = null;

  private isParentCancelled = false;
  private running: Fiber | null = null;
  private resumptions = 0;

  constructor(private readonly opener: Fiber) {
    this.scheduler = opener.scheduler;
  }

  spawn(body: Eff<unknown, unknown>, onEnd: ((fiber: Fiber) => void) | null = null, label?: string): Fiber {
    const fiber = this.add(body, onEnd, label ?? ++this.scheduler.fibersMade);
    this.scheduler.enqueue(fiber);
    return fiber;
  }

  /** Adds the part of the opener's own work that is inside the scope. It starts at once, as a call would. */
  spawnBody(body: Eff<unknown, unknown>, onEnd: (fiber: Fiber) => void): Fiber {
    const fiber = this.add(body, onEnd, this.opener.label);
    fiber.identity = this.opener.identity;
    this.scheduler.destination = this.next = this.body = fiber;
    return fiber;
  }

  /** The interrupts that the body has not met go back to the opener. */
  bodyEnded(interrupts: unknown[]): void {
    this.body = null;
    for (const error of interrupts) this.opener.interrupt(error);
  }

  add(body: Eff<unknown, unknown>, onEnd: ((fiber: Fiber) => void) | null, label: string | number): Fiber {
    const fiber = new Fiber(this.scheduler, this, label, body, onEnd);
    fiber.link = this.fibers.add(fiber);
    if (this.isClosing) fiber.cancel();
    return fiber;
  }

  /** Cancels every fiber, and any that is added later. */
  close(): void {
    this.isClosing = true;
    if (this.fibers.size > 0) for (const fiber of this.fibers.toArray()) this.scheduler.cancelFirst(fiber);
  }

  get isWindingUp(): boolean {
    return this.isClosing && this.hasResult !== null;
  }

  /** Takes over the cancellation of the parent, unless it gives false. */
  windUp(): boolean {
    if (this.hasResult === null) return false;
    this.isParentCancelled = true;
    this.close();
    return true;
  }

  /** Runs the fibers until none is left. If one fails, the others are cancelled first. */
  run(): Eff<void> {
    // Busy children could keep their parent from ever parking, and so from noticing a cancellation that is pending.
    if (this.opener.isDisturbed) this.scheduler.enqueue(this.opener);
    return watched(this, 0, this.supervise());
  }

  private supervise(): Eff<void> {
    return whenFailing(lazy(this.dispatch), (first) => {
      const { running } = this;
      if (running === null && first.isAbort) {
        // The parent is being cancelled. That is no failure, so one in a child replaces it, as in any finalizer.
        this.close();
        this.isParentCancelled = false;
        return this.supervise();
      }
      if (this.servesFork && running?.identity === running) explainNesting(first.value);
      return this.cleanUp([first]);
    });
  }

  private readonly dispatch = (): Eff<void> => {
    const { scheduler } = this;
    this.noteReturn();
    if (this.fibers.size === 0) return this.isParentCancelled && !this.hasResult?.() ? leaveFiber : DONE;
    if (scheduler.destination === null) scheduler.route();
    const fiber = this.next;
    if (fiber === null) return this.parkParent().flatMap(this.dispatch);
    const isPassing = fiber !== scheduler.destination;
    if (!isPassing) scheduler.destination = null;
    this.next = null;
    this.running = fiber;
    return fiber.proceed(isPassing).flatMap(this.dispatch);
  };

  /** A fiber that is back here without having parked or given a value has been unwound. */
  private noteReturn(): void {
    const fiber = this.running;
    this.running = null;
    if (fiber?.state === "running") fiber.finish(null);
  }

  private parkParent(): Eff<void> {
    return withFiber((parent) => {
      if (parent.scheduler !== this.scheduler)
        throw new OneShotError("A scope cannot be resumed in another run than its own.");
      return park((k) => {
        this.parent = parent;
        parent.waitInScope(k, this);
      });
    });
  }

  private cleanUp(failures: Failure[]): Eff<void> {
    this.close();
    this.isParentCancelled = false;
    const known = failures.length;
    // A later failure must not replace the first, so it is stopped here, even if it is an abort.
    const stopped = whenFailing(lazy(this.dispatch), (failure) =>
      lazy(() => {
        failures.push(failure);
        throw failure;
      }),
    );
    return tryCatch(stopped, () => DONE).flatMap(() => {
      if (failures.length > known) return this.cleanUp(failures);
      const reported = failures.filter(
        (failure, index) => index > 0 || !failure.isAbort || failure.value !== undefined,
      );
      if (failures.length === 1) return DONE;
      throw reported.length === 1 && !reported[0].isAbort ? reported[0].value : cleanupError(reported);
    });
  }

  resuming<Step>(mark: { kept: unknown }, next: Step): Step {
    if (mark.kept === this.resumptions) return next;
    throw new OneShotError(
      "A continuation that holds a scope (or an all, race or timeout) was resumed twice, and its fibers cannot " +
        "be copied. Put the handler that resumes many times inside each fiber.",
    );
  }

  entered(mark: { kept: unknown }): void {
    this.resuming(mark, null);
    mark.kept = ++this.resumptions;
    this.isOnStack = true;
    this.parent = null;
    if (this.stalled !== null) for (const fiber of this.stalled.splice(0)) this.scheduler.enqueue(fiber);
  }

  left(): void {
    this.isOnStack = false;
  }
}

const NESTING = " A forked fiber sees only the handlers around its scope: write handler(scope(… fork …)).";

function explainNesting(error: unknown): void {
  if (!(error instanceof UnhandledOperationError)) return;
  const { message, stack } = error;
  if (!message.includes("Handlers in scope") || message.endsWith(NESTING)) return;
  error.message += NESTING;
  error.stack = stack?.replace(message, () => error.message);
}

function cleanupError(failures: Failure[]): CleanupError {
  const errors = failures.map(({ isAbort, value }) =>
    isAbort ? new Error("A fiber aborted to a handler outside its scope.", { cause: value }) : value,
  );
  const [first, ...later] = errors.map((error) => (error instanceof Error ? error.message : describe(error)));
  return new CleanupError(
    errors,
    `${first} (and during the clean-up: ${later.join("; ") || "nothing else"})`,
    { cause: errors[0] },
  );
}

/** Opens a scope. `start` adds its first fibers, and gives what to do once all have ended. */
export function inScope<A, E>(start: (scope: Scope) => () => Eff<A, E>): Eff<A, E> {
  return withFiber((opener) => {
    const scope = new Scope(opener);
    const conclude = start(scope);
    return scope.run().flatMap(conclude);
  });
}

/** Adds a body whose value is the result of the whole scope. */
export function spawnMain(scope: Scope, body: Eff<unknown, unknown>, onEnd: (fiber: Fiber) => void): Fiber {
  const main = scope.spawnBody(body, onEnd);
  scope.hasResult = () => main.ending !== null;
  return main;
}

/** The value of a scope's body. If it has none, it has ended its own fiber, which is the opener's too. */
export function resultOfBody<A>(body: Fiber): Eff<A> {
  return body.ending === null ? leaveFiber : pure(valueOf<A>(body.ending));
}

/** Fibers of all types share one queue, so a value gets its type back here. */
export function valueOf<A>(ending: { readonly value: unknown }): A {
  return ending.value as A;
}
