/*
 * Note [When a child has started]
 *
 * A body is opaque, so a supervisor cannot tell whether a `supervise` or a `withReady` lies inside it. It therefore lets
 * the child run until all its fibers wait. Merely giving way does not count, or the order would depend on the schedule.
 * If the child has taken a hold by then, the supervisor goes back to its messages, and looks again once the hold is gone.
 */
import type { Fiber } from "../concurrent/scheduler/fiber.js";
import { noteRead } from "../concurrent/scheduler/observer.js";
import { withFiber } from "../concurrent/scheduler/switching.js";
import { wait } from "../concurrent/scheduler/waiting.js";
import type { Concurrent } from "../concurrent/types.js";
import { pure, type Eff } from "../core/index.js";

/** A child that never waits must not keep its siblings from starting. */
const MOST_TURNS = 100;

/** How far a supervised process has come with its start. */
export class Startup {
  /** Its supervisor has counted it as started. */
  isOver = false;
  /** How many supervisors in it are on their first pass over their children. Their waits are short, and do not count. */
  firstPasses = 0;
  /** Called once, when it is no longer held. */
  onReady: (() => void) | null = null;

  private readonly holds = new Set<object>();
  private hasFailed = false;

  constructor(readonly name: string) {}

  get isHeld(): boolean {
    return this.holds.size > 0 || this.hasFailed;
  }

  hold(): object {
    const hold = {};
    this.holds.add(hold);
    return hold;
  }

  /** After a failure it stays held, until another attempt succeeds. */
  release(hold: object, hasFailed: boolean): void {
    if (!this.holds.delete(hold)) return;
    this.hasFailed = hasFailed;
    if (this.isHeld) return;
    this.onReady?.();
    this.onReady = null;
  }

  /** Lets `root`, the fiber of the process, run until it waits or ends. Gives whether it has then started. */
  settle(root: Fiber): Eff<boolean, Concurrent> {
    const conclude = (): boolean => (this.isOver = !this.isHeld);
    return withFiber((supervisor) => {
      if (this.firstPasses === 0 && isIdle(root)) return pure(conclude());
      return wait<boolean>(
        supervisor,
        `the child ${this.name} to start`,
        ({ scheduler: { turnWatchers } }) => {
          let turns = 0;
          turnWatchers.set(root, (fiber) => {
            if (this.firstPasses > 0) return;
            if (fiber.state !== "inScope") turns++;
            if (turns < MOST_TURNS && !isIdleAfterTurn(root, fiber)) return;
            turnWatchers.delete(root);
            supervisor.wake({ ok: true, value: conclude() });
          });
          return () => turnWatchers.delete(root);
        },
      );
    });
  }
}

/** Whether neither `root`, which is off the stack, nor any fiber inside it can go on. */
function isIdle(root: Fiber): boolean {
  const fibers = [root];
  for (const { id, state, innerScope } of fibers) {
    noteRead(id);
    if (state !== "waiting" && state !== "done" && state !== "inScope") return false;
    for (const inner of innerScope?.fibers.members() ?? []) fibers.push(inner);
  }
  return true;
}

/** `isIdle`, when `last` has just left the stack, and the fibers from its parent up to `root` are still on it. */
function isIdleAfterTurn(root: Fiber, last: Fiber): boolean {
  if (!isIdle(last)) return false;
  for (let fiber = last; fiber !== root && fiber.scope !== null; fiber = fiber.scope.opener) {
    const { fibers } = fiber.scope;
    // The opener of an empty scope is about to go on.
    if (fibers.size === 0) return false;
    for (let other = fibers.first; other !== null; other = other.next)
      if (other !== fiber && !isIdle(other)) return false;
  }
  return true;
}
