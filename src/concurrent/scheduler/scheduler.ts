/*
 * Note [Routing]
 *
 * A child has to run on top of its scope, to see the handlers around it. So fibers form a tree, and the stack
 * always holds one path through it: a scope, one of its children, a scope which that child has opened, and so on.
 * There is still only one queue. To get to the fiber that it picks, the scheduler leaves directions in each scope
 * on the way down from the stack, and the scopes with no directions park their parents. A switch costs the
 * distance in the tree, which between siblings is nothing.
 */
import { Chain } from "./chain.js";
import type { Fiber } from "./fiber.js";
import { Timers, type Timer } from "./timers.js";

/** What differs between the real world and a simulated one. */
export interface World {
  now(): number;
  /** The time of day, which may jump. */
  wallTime(): number;
  /** Called before each pick, to fire timers. False makes the run step aside, though fibers may be ready. */
  tick(scheduler: Scheduler): boolean;
  /** Which of `count` ready fibers is next. Without it they go in order. */
  choose?(count: number): number;
  /** A fiber has become ready. */
  woken?(): void;
}

/** How many operations a fiber may do without waiting before it has to let the others run. */
const OPERATIONS_PER_TURN = 512;

/** A fiber that yields is likely to be waiting for time to pass, so a yield counts as this much work. */
const WORK_PER_YIELD = 20;

export class Scheduler {
  readonly timers = new Timers();
  /** The fiber that the directions lead to; `"out"` while every parent parks; `null` when a pick is due. */
  destination: Fiber | "out" | null = null;
  /** How many promises and callbacks could still wake a fiber. */
  outsideWaits = 0;
  /** Switches and operations since a virtual clock last moved. */
  work = 0;
  fibersMade = 0;

  private ready: (Fiber | null)[] = [];
  private head = 0;
  private operationsLeft = OPERATIONS_PER_TURN;
  private readonly urgent = new Chain<Fiber>();

  constructor(readonly world: World) {}

  get readyCount(): number {
    return this.ready.length - this.head;
  }

  enqueue(fiber: Fiber): void {
    if (fiber.isQueued) return;
    fiber.isQueued = true;
    this.ready.push(fiber);
    this.world.woken?.();
  }

  /** Runs `fiber` before those in the queue, in any world, if it is not waiting by then. */
  runNext(fiber: Fiber): void {
    this.urgent.add(fiber);
  }

  /**
   * Cancels `fiber`, and lets it unwind before any fiber in the queue runs. So a race that has been won gives its
   * result to its parent in one go, and no rival of the parent can finish in between and make it lose that result.
   */
  cancelFirst(fiber: Fiber): void {
    if (fiber.isCancelled) return;
    const { isQueued } = fiber;
    // Keeps it from joining the ordinary queue as well.
    fiber.isQueued = true;
    fiber.cancel();
    fiber.isQueued = isQueued;
    this.urgent.add(fiber);
    this.world.woken?.();
  }

  noteYield(): void {
    this.work += WORK_PER_YIELD;
  }

  setTimer(ms: number, fire: () => void): Timer {
    return this.timers.add(this.world.now() + Math.max(ms, 0), fire);
  }

  /** Where the order is being varied, every operation on something shared is a chance to switch. */
  shouldPreempt(): boolean {
    return this.isTurnOver() || (this.world.choose !== undefined && this.readyCount > 0);
  }

  /** Counts one operation. */
  isTurnOver(): boolean {
    this.work++;
    return --this.operationsLeft < 0;
  }

  /** Picks the next fiber and leaves directions to it: see Note [Routing]. */
  route(): void {
    this.operationsLeft = OPERATIONS_PER_TURN;
    for (let fiber = this.pick(); fiber !== null; fiber = this.pick()) {
      if (fiber.state !== "waiting" && fiber.state !== "done" && this.direct(fiber)) {
        this.destination = fiber;
        return;
      }
    }
    this.destination = "out";
  }

  private direct(fiber: Fiber): boolean {
    for (let scope = fiber.scope; scope !== null && !scope.isOnStack; scope = scope.parent.scope) {
      if (scope.parent === null) {
        // A handler outside this scope holds it in a continuation. Its fibers wait until that is resumed.
        (scope.stalled ??= []).push(fiber);
        return false;
      }
    }
    for (
      let child: Fiber | null = fiber;
      child?.scope;
      child = child.scope.isOnStack ? null : child.scope.parent
    ) {
      child.scope.next = child;
    }
    return true;
  }

  private pick(): Fiber | null {
    const urgent = this.urgent.shift();
    if (urgent !== undefined) return urgent;
    if (!this.world.tick(this) || this.readyCount === 0) return null;
    const { ready, head } = this;
    const chosen = this.readyCount > 1 ? head + (this.world.choose?.(this.readyCount) ?? 0) : head;
    const fiber = ready[chosen];
    ready[chosen] = ready[head];
    ready[this.head++] = null;
    if (this.head > 1024 && 2 * this.head > ready.length) {
      this.ready = ready.slice(this.head);
      this.head = 0;
    }
    if (fiber !== null) fiber.isQueued = false;
    return fiber;
  }
}
