import { pure, type Eff } from "../core/index.js";
import { Chain, type Link } from "./chain.js";
import type { Task, Withdraw } from "./task.js";
import type { Concurrent } from "./types.js";
import { wait } from "./waiting.js";

/**
 * Fibers that wait in order for something that only one of them can have. Nothing is handed over: the first is
 * told to come and look, and if it is cancelled on the way, the next is told.
 */
export class Line {
  private readonly tasks = new Chain<Task>();

  constructor(
    private readonly waitsFor: string,
    private readonly isAvailable: () => boolean,
  ) {}

  get length(): number {
    return this.tasks.size;
  }

  /** Call this whenever the thing may have become available. */
  notify(): void {
    if (this.tasks.first !== null && this.isAvailable()) this.tasks.first.item.nudge();
  }

  /**
   * Calls `take` once the thing is available and it is this fiber's turn. If it has to wait, `onJoin` is called,
   * and what that gives is called if it is cancelled.
   */
  whenFirst<A>(task: Task, take: () => A, onJoin?: () => Withdraw | void): Eff<A, Concurrent> {
    if (this.tasks.size === 0 && this.isAvailable()) return pure(take());
    let link: Link<Task> | null = null;
    let onLeave: Withdraw | void;
    const leave = (): void => {
      if (link !== null) this.tasks.remove(link);
      onLeave?.();
      this.notify();
    };
    const stand = (): Eff<A, Concurrent> =>
      wait(
        task,
        this.waitsFor,
        () => {
          if (link === null) {
            link = this.tasks.add(task);
            onLeave = onJoin?.();
          }
          return leave;
        },
        link === null ? null : leave,
      ).flatMap(look);
    const look = (): Eff<A, Concurrent> => {
      if (!this.isAvailable()) return stand();
      if (link !== null) this.tasks.remove(link);
      const taken = take();
      this.notify();
      return pure(taken);
    };
    return stand();
  }
}

/** Fibers that all wait for the same thing to happen. */
export class Crowd {
  private readonly tasks = new Chain<Task>();

  constructor(private readonly waitsFor: string) {}

  get isEmpty(): boolean {
    return this.tasks.size === 0;
  }

  join<A = void>(task: Task, onJoin?: () => void): Eff<A, Concurrent> {
    return wait(task, this.waitsFor, () => {
      const link = this.tasks.add(task);
      onJoin?.();
      return () => this.tasks.remove(link);
    });
  }

  /** With an `outcome`, they get it even if they are cancelled before they run. */
  release(outcome?: { readonly ok: true; readonly value: unknown }): void {
    for (let task = this.tasks.shift(); task !== undefined; task = this.tasks.shift()) {
      if (outcome) task.wake(outcome);
      else task.nudge();
    }
  }
}
