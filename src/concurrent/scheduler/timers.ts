export interface Timer {
  readonly dueAt: number;
  readonly order: number;
  readonly fire: () => void;
  /** Its place in the heap, or -1 once it has fired or been removed. */
  index: number;
  /** If the host keeps the timer, this takes it back. */
  withdraw: (() => void) | null;
}

/** May take over a timer. It then calls `ring` when that is due, and gives what withdraws it. */
export type Keeper = (dueAt: number, ms: number | undefined, ring: () => void) => (() => void) | null;

/** A binary heap. Timers that are due together fire in the order in which they were set. */
export class Timers {
  private readonly heap: Timer[] = [];
  private count = 0;
  /** How many timers `keeper` has. */
  kept = 0;
  keeper: Keeper | null = null;

  get nextDueAt(): number | undefined {
    return this.heap[0]?.dueAt;
  }

  /** `ms` is the delay that was asked for, if there was one. */
  add(dueAt: number, fire: () => void, ms?: number): Timer {
    const timer: Timer = { dueAt, order: this.count++, fire, index: -1, withdraw: null };
    if (this.keeper !== null && this.handOver(timer, ms, this.keeper)) return timer;
    timer.index = this.heap.length;
    this.heap.push(timer);
    this.settle(timer, timer.index);
    return timer;
  }

  /** Gives false if it was too late. */
  remove(timer: Timer): boolean {
    const { index, withdraw } = timer;
    if (withdraw !== null) {
      timer.withdraw = null;
      this.kept--;
      withdraw();
      return true;
    }
    if (index < 0) return false;
    timer.index = -1;
    const last = this.heap.pop();
    if (last !== undefined && last !== timer) this.settle(last, index);
    return true;
  }

  fireUntil(time: number): void {
    while (this.heap.length > 0 && this.heap[0].dueAt <= time) {
      const timer = this.heap[0];
      this.remove(timer);
      timer.fire();
    }
  }

  private handOver(timer: Timer, ms: number | undefined, keeper: Keeper): boolean {
    timer.withdraw = keeper(timer.dueAt, ms, () => this.remove(timer) && timer.fire());
    if (timer.withdraw !== null) this.kept++;
    return timer.withdraw !== null;
  }

  /** Puts `timer` in the gap at `index`, or as far up or down from there as it belongs. */
  private settle(timer: Timer, index: number): void {
    const { heap } = this;
    for (;;) {
      let other = (index - 1) >> 1;
      if (index === 0 || !isEarlier(timer, heap[other])) {
        other = 2 * index + 1;
        if (other + 1 < heap.length && isEarlier(heap[other + 1], heap[other])) other++;
        if (other >= heap.length || !isEarlier(heap[other], timer)) break;
      }
      heap[index] = heap[other];
      heap[index].index = index;
      index = other;
    }
    heap[index] = timer;
    timer.index = index;
  }
}

function isEarlier(a: Timer, b: Timer): boolean {
  return a.dueAt < b.dueAt || (a.dueAt === b.dueAt && a.order < b.order);
}
