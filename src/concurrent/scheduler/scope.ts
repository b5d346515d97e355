/*
 * Note [Winding up]
 *
 * A child may already have taken an item when its parent is cancelled, and unwinding the parent would drop it. So the
 * children are cancelled first, and the parent is unwound only if they leave no result. If they leave one, it goes
 * on, and is cancelled at its next wait.
 */
import { lazy, OneShotError, pure, tryCatch, type Eff } from "../../core/index.js";
import { LinkedList } from "./chain.js";
import { cleanupError, explainNesting } from "./failures.js";
import { newId, noteRead, noteWrite, observing } from "./observer.js";
import { refusing, stepAside, withinBudget } from "./waiting.js";
import type { Scheduler } from "./scheduler.js";
import {
  dispatch,
  DONE,
  leaveFiber,
  noteOpenClauses,
  whenFailing,
  park,
  unlessBarred,
  watched,
  withFiber,
  type Dispatcher,
  type Failure,
  type Watcher,
} from "./switching.js";
import { Fiber } from "./fiber.js";

/*
 * Note [What was started first ends last]
 *
 * A finalizer may need whatever was started for its sake, or before it. So a scope whose fibers serve one another does
 * not cancel them all at once. Every way of ending a scope goes through `close`, which follows the scope's order.
 */
type EndingOrder = "together" | "bodyFirst" | "oneByOne";

/** The inside of a scope: the fibers that run on top of one place on the stack. */
export class Scope implements Dispatcher, Watcher {
  readonly fibers = new LinkedList<Fiber>();
  readonly scheduler: Scheduler;
  isOnStack = true;
  readonly id = newId();
  /** With "oneByOne", `fibers` is kept in the order in which they are to end. */
  order: EndingOrder = "together";
  isClosing = false;
  /** Whether every fiber has been cancelled, as any that is added will be. */
  isClosed = false;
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

  constructor(readonly opener: Fiber) {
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

  add(
    body: Eff<unknown, unknown>,
    onEnd: ((fiber: Fiber) => void) | null,
    label: string | number,
    after = this.fibers.last,
  ): Fiber {
    const fiber = new Fiber(this.scheduler, this, label, body, onEnd);
    noteRead(this.id);
    this.fibers.insert(fiber, after);
    fiber.isForced = this.opener.isForced;
    if (this.isClosed) fiber.cancel();
    return fiber;
  }

  /** Cancels the fibers: see Note [What was started first ends last]. */
  close(): void {
    noteWrite(this.id);
    if (this.isClosing) return;
    this.isClosing = true;
    this.cancelNext();
  }

  fiberEnded(): void {
    if (this.isClosing && !this.isClosed) this.cancelNext();
    if (observing.by !== null) observing.by.access(this.id, !this.isAlone);
  }

  /** No one waits for `fiber`, which has been cancelled, any more. If it outlasts all the others, it is forced. */
  giveUpOn(fiber: Fiber): void {
    fiber.isOverdue = true;
    this.fibers.remove(fiber);
    this.fibers.insert(fiber);
  }

  private cancelNext(): void {
    const next =
      this.order === "bodyFirst" ? this.body : this.order === "oneByOne" ? this.fibers.first : null;
    if (next) return next.isOverdue ? next.force() : this.scheduler.cancelFirst(next);
    this.cancelAll();
  }

  cancelAll(): void {
    this.isClosed = true;
    if (this.fibers.size > 0) for (const fiber of this.fibers.members()) this.scheduler.cancelFirst(fiber);
  }

  /** Whether no fiber is alive outside it, but for those that it stands on, and those only wait. Then its own may end in any order. */
  private get isAlone(): boolean {
    for (let fiber = this.opener; fiber.scope !== null; fiber = fiber.scope.opener)
      if (fiber.scope.fibers.size > 1 || fiber.isDisturbed) return false;
    return true;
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
    return whenFailing(dispatch(this), (first) => {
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

  nextTurn(): Eff<void> | null {
    const { scheduler } = this;
    this.noteReturn();
    if (this.fibers.size === 0) return null;
    const picked = scheduler.destination === null ? scheduler.route(this) : null;
    const fiber = picked ?? this.next;
    if (fiber === null) return withFiber(parkParent, this);
    const isPassing = picked === null && fiber !== scheduler.destination;
    if (!isPassing) scheduler.destination = null;
    this.next = null;
    this.running = fiber;
    return fiber.proceed(isPassing);
  }

  leave(): Eff<void> {
    const { opener } = this;
    let leaving = this.isParentCancelled && !this.hasResult?.() ? leaveFiber : DONE;
    if (observing.by !== null) {
      if (this.isAlone) observing.by.joined(opener, this.id);
      observing.by.runs(opener);
      leaving = andThen(noteOpenClauses, leaving);
    }
    // The last fiber may have been a callback's, and the parent must not go on in its context.
    const isInOwnContext = opener.context === this.scheduler.context || opener.scope === null;
    return isInOwnContext ? leaving : andThen(withFiber(stepAside), leaving);
  }

  /** A fiber that is back here without having parked or given a value has been unwound. */
  private noteReturn(): void {
    const fiber = this.running;
    this.running = null;
    if (fiber?.state === "running") fiber.finish(null);
    if (fiber !== null) this.scheduler.turnEnded(fiber);
  }

  private cleanUp(failures: Failure[]): Eff<void> {
    this.close();
    this.isParentCancelled = false;
    const known = failures.length;
    // A later failure must not replace the first, so it is stopped here, even if it is an abort.
    const stopped = whenFailing(dispatch(this), (failure) =>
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

function parkParent(parent: Fiber, scope: Scope): Eff<void> {
  if (parent.scheduler !== scope.scheduler)
    throw new OneShotError("A scope cannot be resumed in another run than its own.");
  return park((k) => {
    scope.parent = parent;
    parent.waitInScope(k, scope);
    return DONE;
  }, refusing("the fibers of its scope"));
}

function andThen(first: Eff<unknown>, second: Eff<void>): Eff<void> {
  return first.flatMap(() => second);
}

/** Opens a scope. `start` adds its first fibers, and gives what to do once all have ended. */
export function inScope<A, E>(start: (scope: Scope) => () => Eff<A, E>): Eff<A, E> {
  return unlessBarred(withinBudget(runScope<A, E>, start));
}

function runScope<A, E>(opener: Fiber, start: (scope: Scope) => () => Eff<A, E>): Eff<A, E> {
  const scope = new Scope(opener);
  const conclude = start(scope);
  return scope.run().flatMap(conclude);
}

/** Adds a body whose value is the result of the whole scope. The other fibers serve it, and end after it. */
export function spawnMain(scope: Scope, body: Eff<unknown, unknown>, onEnd: (fiber: Fiber) => void): Fiber {
  const main = scope.spawnBody(body, onEnd);
  scope.order = "bodyFirst";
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
