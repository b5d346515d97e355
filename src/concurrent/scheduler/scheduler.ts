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
import { EVERY_TURN, noteWrite, observing } from "./observer.js";
import type { Scope } from "./scope.js";
import { Timers, type Timer } from "./timers.js";

/** What differs between the real world and a simulated one. */
export interface World {
  now(): number;
  /** The time of day, which may jump. */
  wallTime(): number;
  /** Called before each pick from the ready queue, to fire timers. False makes the run step aside. */
  tick(scheduler: Scheduler): boolean;
  /** Whether the event loop has been kept waiting for too long. */
  isLate?(): boolean;
  /** Which of `count` ready fibers is next. Without it they go in order. */
  choose?(count: number, scheduler: Scheduler): number;
  /** `fiber` has become ready. */
  woken?(fiber: Fiber): void;
  /** The context of whatever code is running. */
  currentContext?(): HostContext;
}

/** The host's idea of who is calling, such as the stores of `AsyncLocalStorage`. */
export interface HostContext {
  /** Calls `f` in this context, soon. */
  enter(f: () => void): void;
}

/*
 * Note [One budget]
 *
 * Some fibers run ahead of the ready queue: the body of a new scope, a new process, the losers of a race. None of them
 * gets a budget of its own. They spend that of the fiber last picked from the queue, and whatever could start one more
 * of them (an operation, a fork, a scope, a spawn) gives way once it is gone.
 */
const OPERATIONS_PER_TURN = 512;

/** A turn that takes a whole slice of time is charged this much, so that slow operations do not starve others either. */
const OPERATIONS_PER_SLICE = 256;

const MOST_UNTIMED = 16;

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
  /** The context in which the machine was entered. A fiber of another has to wait until it is entered again. */
  context: HostContext | null = null;
  /** Why the whole run is being cancelled, if it is. */
  stop: { readonly reason: unknown } | null = null;
  /** Each is told when its fiber, or one inside that, has had a turn. */
  readonly turnWatchers = new Map<Fiber, (last: Fiber) => void>();

  private ready: (Fiber | null)[] = [];
  private head = 0;
  private operationsLeft = OPERATIONS_PER_TURN;
  private operationsSincePick = 0;
  private readonly urgent = new Chain<Fiber>();

  constructor(readonly world: World) {}

  get readyCount(): number {
    return this.ready.length - this.head;
  }

  get isIdle(): boolean {
    return this.readyCount === 0 && this.urgent.size === 0;
  }

  /** The fiber that is likely to run next. */
  get first(): Fiber | null {
    return this.urgent.first?.item ?? this.ready[this.head] ?? null;
  }

  readyFibers(): Fiber[] {
    return this.ready.slice(this.head).filter((fiber) => fiber !== null);
  }

  enqueue(fiber: Fiber): void {
    if (fiber.isQueued) return;
    fiber.isQueued = true;
    this.ready.push(fiber);
    if (observing.by !== null) observing.by.queued(fiber);
    this.world.woken?.(fiber);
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
    noteWrite(fiber.id);
    if (fiber.isCancelled) return;
    const { isQueued } = fiber;
    // Keeps it from joining the ordinary queue as well.
    fiber.isQueued = true;
    fiber.cancel();
    fiber.isQueued = isQueued;
    this.urgent.add(fiber);
    this.world.woken?.(fiber);
  }

  turnEnded(last: Fiber): void {
    for (let fiber = last; this.turnWatchers.size > 0 && fiber.scope !== null; fiber = fiber.scope.opener)
      this.turnWatchers.get(fiber)?.(last);
  }

  noteYield(): void {
    this.work += WORK_PER_YIELD;
  }

  setTimer(ms: number, fire: () => void): Timer {
    return this.timers.add(this.world.now() + Math.max(ms, 0), fire, ms);
  }

  /** Where the order is being varied, every operation on something shared is a chance to switch. */
  shouldPreempt(): boolean {
    // A switch would let these go first, and whether there is one depends on every other fiber.
    if (
      observing.by !== null &&
      (this.urgent.size > 0 || (this.timers.nextDueAt ?? Infinity) <= this.world.now())
    )
      noteWrite(EVERY_TURN);
    return this.isTurnOver() || (this.world.choose !== undefined && this.readyCount > 0);
  }

  /** Counts one operation: see Note [One budget]. */
  isTurnOver(): boolean {
    this.work++;
    return --this.operationsLeft < 0;
  }

  isSliceOver(): boolean {
    // Reading the clock costs as much as an operation, so the longer they have been quick, the more seldom it is read.
    const count = ++this.operationsSincePick;
    if (count % MOST_UNTIMED !== 0 && (count === 1 || (count & (count - 1)) !== 0)) return false;
    if (this.world.isLate?.() !== true) return false;
    this.operationsLeft -= OPERATIONS_PER_SLICE;
    return true;
  }

  /** Picks the next fiber, and gives it if it belongs to `here`. To any other it leaves directions: see Note [Routing]. */
  route(here: Scope): Fiber | null {
    this.operationsSincePick = 0;
    for (let fiber = this.pick(); fiber !== null; fiber = this.pick()) {
      if (fiber.state === "waiting" || fiber.state === "done") continue;
      if (fiber.context !== this.context) {
        this.urgent.add(fiber, null);
        break;
      }
      if (fiber.scope === here) return fiber;
      if (this.direct(fiber)) {
        this.destination = fiber;
        return null;
      }
    }
    this.destination = "out";
    return null;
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
    if (this.urgent.size > 0) return this.world.isLate?.() === true ? null : (this.urgent.shift() ?? null);
    if (!this.world.tick(this) || this.readyCount === 0) return null;
    const { ready, head } = this;
    const chosen = this.readyCount > 1 ? head + (this.world.choose?.(this.readyCount, this) ?? 0) : head;
    const fiber = ready[chosen];
    ready[chosen] = ready[head];
    ready[this.head++] = null;
    if (this.head > 1024 && 2 * this.head > ready.length) {
      this.ready = ready.slice(this.head);
      this.head = 0;
    }
    if (fiber === null) return null;
    fiber.isQueued = false;
    this.operationsLeft = OPERATIONS_PER_TURN;
    if (observing.by !== null) observing.by.picked(fiber);
    return fiber;
  }
}
