import { bracket, type Eff } from "../../core/index.js";
import { requireEff } from "../../machine/diagnostics/checks.js";
import { newId, noteRead } from "../scheduler/observer.js";
import { DONE } from "../scheduler/switching.js";
import type { Fiber } from "../scheduler/fiber.js";
import type { Concurrent } from "../types.js";
import { Line } from "./lines.js";

/** The counter behind a semaphore, a lock and shared state. Fibers get permits in the order in which they asked. */
export class Permits {
  readonly id = newId();
  private readonly line: Line;

  constructor(
    waitsFor: string,
    private free: number,
  ) {
    this.line = new Line(this.id, waitsFor, () => this.free > 0);
  }

  get isFree(): boolean {
    noteRead(this.id);
    return this.free > this.line.length;
  }

  /** Nothing can come between this and the code after it, which must enter a bracket that calls `giveBack`. */
  take(fiber: Fiber): Eff<unknown, Concurrent> {
    return this.line.whenFirst(fiber, () => this.free--);
  }

  readonly giveBack = (): Eff<void> => {
    this.free++;
    this.line.notify();
    return DONE;
  };

  holding<A, E>(fiber: Fiber, body: () => Eff<A, E>): Eff<A, E | Concurrent> {
    return this.take(fiber).flatMap(() => bracket(DONE, body, this.giveBack));
  }
}

/** Checks the arguments of a `hold`. */
export function checkHold(body: unknown): void {
  requireEff(body, "The body of hold");
}

/** Checks both arguments of a `tryHold`, so that a bad one shows whether or not the permit is free. */
export function checkTryHold(body: unknown, orElse: unknown): void {
  requireEff(body, "The body of tryHold");
  requireEff(orElse, "The orElse of tryHold");
}
