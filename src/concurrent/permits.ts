import { bracket, type Eff } from "../core/index.js";
import { DONE } from "./switching.js";
import type { Task } from "./task.js";
import type { Concurrent } from "./types.js";
import { Line } from "./lines.js";

/** The counter behind a semaphore, a lock and shared state. Fibers get permits in the order in which they asked. */
export class Permits {
  private readonly line: Line;

  constructor(
    waitsFor: string,
    private free: number,
  ) {
    this.line = new Line(waitsFor, () => this.free > 0);
  }

  get isFree(): boolean {
    return this.free > this.line.length;
  }

  /** Nothing can come between getting the permit and entering the bracket that gives it back. */
  holding<A, E>(task: Task, body: () => Eff<A, E>, onRelease?: () => void): Eff<A, E | Concurrent> {
    const release = (): Eff<void> => {
      onRelease?.();
      this.free++;
      this.line.notify();
      return DONE;
    };
    return this.line.whenFirst(task, () => this.free--).flatMap(() => bracket(DONE, body, release));
  }
}
