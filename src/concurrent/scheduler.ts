/*
 * Note [Routing]
 *
 * A child has to run on top of its scope, to see the handlers around it. So fibers form a tree, and the stack
 * always holds one path through it: a scope, one of its children, a scope which that child hosts, and so on.
 * There is still only one queue. To get to the fiber that it picks, the scheduler leaves directions in each scope
 * on the way down from the stack, and the scopes with no directions park their hosts. A switch costs the
 * distance in the tree, which between siblings is nothing.
 */
import { Chain } from "./chain.js";
import type { Task } from "./task.js";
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
  /** The fiber that the directions lead to; `"out"` while every host parks; `null` when a pick is due. */
  destination: Task | "out" | null = null;
  /** How many promises and callbacks could still wake a fiber. */
  outsideWaits = 0;
  /** Switches and operations since a virtual clock last moved. */
  work = 0;
  fibersMade = 0;

  private ready: (Task | null)[] = [];
  private head = 0;
  private operationsLeft = OPERATIONS_PER_TURN;
  private readonly urgent = new Chain<Task>();

  constructor(readonly world: World) {}

  get readyCount(): number {
    return this.ready.length - this.head;
  }

  enqueue(task: Task): void {
    if (task.isQueued) return;
    task.isQueued = true;
    this.ready.push(task);
    this.world.woken?.();
  }

  /** Runs `task` before those in the queue, in any world, if it is not waiting by then. */
  runNext(task: Task): void {
    this.urgent.add(task);
  }

  /**
   * Cancels `task`, and lets it unwind before any fiber in the queue runs. So a race that has been won gives its
   * result to its host in one go, and no rival of the host can finish in between and make it lose that result.
   */
  cancelFirst(task: Task): void {
    if (task.isCancelled) return;
    const { isQueued } = task;
    // Keeps it from joining the ordinary queue as well.
    task.isQueued = true;
    task.cancel();
    task.isQueued = isQueued;
    this.urgent.add(task);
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
    for (let task = this.pick(); task !== null; task = this.pick()) {
      if (task.state !== "waiting" && task.state !== "done" && this.direct(task)) {
        this.destination = task;
        return;
      }
    }
    this.destination = "out";
  }

  private direct(task: Task): boolean {
    for (let group = task.group; group !== null && !group.isOnStack; group = group.host.group) {
      if (group.host === null) {
        // A handler outside this scope holds it in a continuation. Its fibers wait until that is resumed.
        (group.stalled ??= []).push(task);
        return false;
      }
    }
    for (
      let child: Task | null = task;
      child?.group;
      child = child.group.isOnStack ? null : child.group.host
    ) {
      child.group.next = child;
    }
    return true;
  }

  private pick(): Task | null {
    const urgent = this.urgent.shift();
    if (urgent !== undefined) return urgent;
    if (!this.world.tick(this) || this.readyCount === 0) return null;
    const { ready, head } = this;
    const chosen = this.readyCount > 1 ? head + (this.world.choose?.(this.readyCount) ?? 0) : head;
    const task = ready[chosen];
    ready[chosen] = ready[head];
    ready[this.head++] = null;
    if (this.head > 1024 && 2 * this.head > ready.length) {
      this.ready = ready.slice(this.head);
      this.head = 0;
    }
    if (task !== null) task.isQueued = false;
    return task;
  }
}
