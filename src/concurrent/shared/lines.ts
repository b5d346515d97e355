import { pure, type Eff } from "../../core/index.js";
import { Chain, type Link } from "../scheduler/chain.js";
import { noteWrite } from "../scheduler/observer.js";
import type { Fiber, Withdraw } from "../scheduler/fiber.js";
import type { Concurrent } from "../types.js";
import { wait } from "../scheduler/waiting.js";

/**
 * Fibers that wait in order for something that only one of them can have. Nothing is handed over: the first is
 * told to come and look, and if it is cancelled on the way, the next is told.
 */
export class Line {
  private readonly fibers = new Chain<Fiber>();

  constructor(
    /** The number of the shared thing that it belongs to. */
    private readonly owner: number,
    private readonly waitsFor: string,
    private readonly isAvailable: () => boolean,
  ) {}

  get length(): number {
    return this.fibers.size;
  }

  /** Call this whenever the thing may have become available. */
  notify(): void {
    noteWrite(this.owner);
    if (this.fibers.first !== null && this.isAvailable()) this.fibers.first.item.nudge();
  }

  /**
   * Calls `take` once the thing is available and it is this fiber's turn. If it has to wait, `onJoin` is called,
   * and what that gives is called if it is cancelled.
   */
  whenFirst<A>(fiber: Fiber, take: () => A, onJoin?: () => Withdraw | void): Eff<A, Concurrent> {
    noteWrite(this.owner);
    if (this.fibers.size === 0 && this.isAvailable()) return pure(take());
    let link: Link<Fiber> | null = null;
    let onLeave: Withdraw | void;
    const leave = (): void => {
      if (link !== null) this.fibers.remove(link);
      onLeave?.();
      this.notify();
    };
    const stand = (): Eff<A, Concurrent> =>
      wait(
        fiber,
        this.waitsFor,
        () => {
          if (link === null) {
            link = this.fibers.add(fiber);
            onLeave = onJoin?.();
          }
          return leave;
        },
        link === null ? null : leave,
      ).flatMap(look);
    const look = (): Eff<A, Concurrent> => {
      noteWrite(this.owner);
      if (!this.isAvailable()) return stand();
      if (link !== null) this.fibers.remove(link);
      const taken = take();
      this.notify();
      return pure(taken);
    };
    return stand();
  }
}

/** Fibers that all wait for the same thing to happen. */
export class Crowd {
  private readonly fibers = new Chain<Fiber>();

  constructor(
    private readonly owner: number,
    private readonly waitsFor: string,
  ) {}

  get isEmpty(): boolean {
    return this.fibers.size === 0;
  }

  join<A = void>(fiber: Fiber, onJoin?: () => void): Eff<A, Concurrent> {
    noteWrite(this.owner);
    return wait(fiber, this.waitsFor, () => {
      const link = this.fibers.add(fiber);
      onJoin?.();
      return () => {
        noteWrite(this.owner);
        this.fibers.remove(link);
      };
    });
  }

  /** With an `outcome`, they get it even if they are cancelled before they run. */
  release(outcome?: { readonly ok: true; readonly value: unknown }): void {
    noteWrite(this.owner);
    for (let fiber = this.fibers.shift(); fiber !== undefined; fiber = this.fibers.shift()) {
      if (outcome) fiber.wake(outcome);
      else fiber.nudge();
    }
  }
}
