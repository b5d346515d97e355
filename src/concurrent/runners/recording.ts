/* What happened in one simulated run: which turn touched what, and who did what. */
import type { Fiber } from "../scheduler/fiber.js";
import { EVERY_TURN, observing, type Observer } from "../scheduler/observer.js";
import { watchingHandlers } from "../scheduler/switching.js";
import { ITS_TURN } from "../scheduler/waiting.js";

/** What follows one pick from the ready queue, up to the next. */
export interface Turn {
  /** The number of the fiber that was picked. */
  readonly fiber: number;
  /** The turns without which this one could not have come about. */
  readonly causes: readonly number[];
  /** Whether every earlier turn is one of its causes. */
  readonly followsAll: boolean;
  /** By the number of each thing that it touched, whether it wrote. */
  readonly accesses: Map<number, boolean>;
}

/** A send, or with no `handler` a wait. */
export interface Action {
  readonly fiber: Fiber;
  readonly what: string;
  readonly args?: readonly unknown[];
  readonly handler?: object;
}

const NO_FIBER = -1;

export class Recording implements Observer {
  readonly turns: Turn[] = [];
  readonly actions: Action[] = [];
  /** The numbers of the fibers, in the order in which they were picked. */
  readonly picks: number[] = [];
  nextId = 0;

  private running: Fiber | null = null;
  private readonly queuedIn = new Map<number, number>();
  private readonly handlerIds = new WeakMap<object, number>();
  private readonly selfReporting = new WeakSet<object>();
  private readonly postponedSends = new Map<Fiber, Action>();

  constructor() {
    this.allHaveWaited();
  }

  /** Nothing is ready, so what comes next comes after all that has run. */
  allHaveWaited(): void {
    this.turns.push({ fiber: NO_FIBER, causes: [], followsAll: true, accesses: new Map() });
  }

  newId(): number {
    return this.nextId++;
  }

  access(id: number, isWrite: boolean): void {
    const { accesses } = this.turns[this.turns.length - 1];
    if (isWrite || !accesses.has(id)) accesses.set(id, isWrite);
  }

  queued({ id }: Fiber): void {
    this.queuedIn.set(id, this.turns.length - 1);
  }

  picked(fiber: Fiber): void {
    const { id } = fiber;
    this.picks.push(id);
    this.turns.push({
      fiber: id,
      causes: [this.queuedIn.get(id) ?? 0],
      followsAll: false,
      accesses: new Map([
        [id, true],
        [EVERY_TURN, false],
      ]),
    });
  }

  runs(fiber: Fiber): void {
    this.running = fiber;
    this.access(fiber.id, true);
    // Processes all share their system: its mailboxes, links and counters.
    for (let { scope } = fiber; scope !== null; scope = scope.opener.scope)
      if (scope.order === "oneByOne") this.access(scope.id, true);
    const postponed = this.postponedSends.get(fiber);
    if (postponed && !fiber.isCancelled) this.actions.push(postponed);
    this.postponedSends.delete(fiber);
  }

  waits(fiber: Fiber, waitsFor: string): void {
    if (waitsFor !== ITS_TURN) this.actions.push({ fiber, what: `waits for ${waitsFor}` });
  }

  postponed(fiber: Fiber): void {
    const last = this.actions.at(-1);
    if (last?.fiber !== fiber || !last.handler || !this.selfReporting.has(last.handler)) return;
    this.postponedSends.set(fiber, last);
    this.actions.pop();
  }

  /** What the parent does next is set apart, or it would seem to belong to whichever child was last. */
  joined(parent: Fiber, scopeId: number): void {
    const causes = [];
    for (let index = this.turns.length - 1; index > 0 && !this.turns[index].followsAll; index--)
      if (this.turns[index].accesses.has(scopeId)) causes.push(index);
    this.turns.push({
      fiber: parent.id,
      causes: [...causes, this.turns.length - 1],
      followsAll: false,
      accesses: new Map(),
    });
  }

  installed(handler: object): void {
    this.handlerIds.set(handler, this.newId());
  }

  sent(handler: object, what: string, args: unknown[]): void {
    this.inClauseOf(handler);
    if (this.running !== null) this.actions.push({ fiber: this.running, what, args, handler });
  }

  inClauseOf(handler: object): void {
    const id = this.handlerIds.get(handler);
    if (id !== undefined && !this.selfReporting.has(handler)) this.access(id, true);
  }

  reportsItself(handler: object): void {
    this.selfReporting.add(handler);
  }
}

export function observedBy<A>(recording: Recording | undefined, run: () => A): A {
  const outer = observing.by;
  observing.by = recording ?? null;
  try {
    if (recording === undefined) return run();
    return watchingHandlers(recording.installed.bind(recording), recording.sent.bind(recording), run);
  } finally {
    observing.by = outer;
  }
}
