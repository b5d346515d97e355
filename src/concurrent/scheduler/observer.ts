/*
 * How `explore` learns what each turn has touched. Everything that fibers share has a number, and says when it is read
 * or written. Outside an observed run all of this does nothing.
 */
import type { Fiber } from "./fiber.js";

export interface Observer {
  /** Numbers a new shared thing. The same run gives the same numbers. */
  newId(): number;
  access(id: number, isWrite: boolean): void;
  /** `fiber` has joined the ready queue. */
  queued(fiber: Fiber): void;
  /** `fiber` has been taken from the ready queue. */
  picked(fiber: Fiber): void;
  /** The code of `fiber` is about to run. */
  runs(fiber: Fiber): void;
  waits(fiber: Fiber, waitsFor: string): void;
  /** The operation that `fiber` has just sent will take effect in its next turn. */
  postponed(fiber: Fiber): void;
  /** The last fiber of a scope has ended, and no fiber but its parent can go on. */
  joined(parent: Fiber, scopeId: number): void;
  /** `handler` got a send, or one of its clauses is going on. */
  inClauseOf(handler: object): void;
  /** `handler` reports what it reads and writes, so a send to it is no access by itself. */
  reportsItself(handler: object): void;
}

/** The number of something that every turn reads. */
export const EVERY_TURN = -1;

export const observing: { by: Observer | null } = { by: null };

export function newId(): number {
  return observing.by === null ? 0 : observing.by.newId();
}

export function noteRead(id: number): void {
  if (observing.by !== null) observing.by.access(id, false);
}

export function noteWrite(id: number): void {
  if (observing.by !== null) observing.by.access(id, true);
}
