import { pure, type Eff } from "../../core/index.js";
import { END, type Next } from "../../effects/input.js";
import { Chain, type Link } from "../scheduler/chain.js";
import { ClosedQueueError } from "../errors.js";
import { newId, noteRead } from "../scheduler/observer.js";
import { DONE } from "../scheduler/switching.js";
import type { Concurrent } from "../types.js";
import { Crowd, Line } from "./lines.js";
import { operation } from "../scheduler/waiting.js";

/**
 * The buffer behind a queue or an MVar. Only a running fiber puts its item in or takes one out. Were that done on
 * behalf of a parked one, it could still lose a race before it ran, and nobody would know that the item had moved.
 */
export class Channel<T> {
  isClosed = false;
  private readonly id = newId();
  private readonly items = new Chain<T>();
  private readonly readers: Line;
  private readonly peekers: Crowd;
  private readonly writers: Line;
  /** The items of the waiting writers, for a peek to see. */
  private readonly offers = new Chain<T>();
  /** Fibers in `readNow` that are letting a waiting writer run. */
  private readonly pollers: Crowd;

  constructor(
    private readonly name: string,
    private readonly capacity: number,
  ) {
    this.readers = new Line(this.id, `an item from ${name}`, () => this.items.size > 0 || this.isClosed);
    this.writers = new Line(this.id, `room in ${name}`, () => this.hasCapacity() || this.isClosed);
    this.pollers = new Crowd(this.id, `a writer to ${name}`);
    this.peekers = new Crowd(this.id, `an item in ${name}`);
  }

  readonly read: Eff<Next<T>, Concurrent> = operation((fiber) =>
    this.readers.whenFirst(fiber, this.take, this.callWriter),
  );

  readonly peek: Eff<Next<T>, Concurrent> = operation((fiber) => {
    const next = this.tryPeek();
    return next === null ? this.peekers.join<Next<T>>(fiber) : pure(next);
  });

  /** `null` if a read would have to wait for more than the turn of a writer that is waiting already. */
  readonly readNow: Eff<Next<T> | null, Concurrent> = operation((fiber) => {
    const next = this.tryRead();
    if (next !== null || this.readers.length > 0 || this.writers.length === 0) return pure(next);
    return this.pollers.join(fiber, this.callWriter).flatMap(() => this.readNow);
  });

  write(item: T): Eff<void, Concurrent> {
    return operation((fiber) => {
      if (this.tryWrite(item)) return DONE;
      let offer: Link<T>;
      const withdraw = (): void => {
        this.offers.remove(offer);
        this.pollers.release();
      };
      const makeOffer = (): typeof withdraw => {
        offer = this.offers.add(item);
        this.peekers.release({ ok: true, value: this.tryPeek() });
        return withdraw;
      };
      const deliver = (): boolean => {
        withdraw();
        if (!this.isClosed) this.add(item);
        return !this.isClosed;
      };
      return this.writers.whenFirst(fiber, deliver, makeOffer).map((isWritten) => {
        if (!isWritten) throw this.closedError();
      });
    });
  }

  tryWrite(item: T): boolean {
    noteRead(this.id);
    if (this.isClosed) throw this.closedError();
    if (this.writers.length > 0 || !this.hasCapacity()) return false;
    this.add(item);
    return true;
  }

  /** `null` if the buffer has nothing, or other readers came first. */
  tryRead(): Next<T> | null {
    noteRead(this.id);
    if (this.items.size === 0) return this.isClosed ? END : null;
    return this.readers.length === 0 ? this.take() : null;
  }

  /** Moves the buffer into `items`, but for one item for each reader that came first. */
  readInto(items: T[]): null {
    let link = this.items.first;
    for (let owed = this.readers.length; link !== null && owed > 0; owed--) link = link.next;
    while (link !== null) {
      const taken = link;
      link = link.next;
      items.push(taken.item);
      this.items.remove(taken);
    }
    this.writers.notify();
    return null;
  }

  tryPeek(): Next<T> | null {
    noteRead(this.id);
    if (this.items.first !== null) return { done: false, value: this.items.first.item };
    if (this.isClosed) return END;
    return this.offers.first && { done: false, value: this.offers.first.item };
  }

  /** What is in the buffer can still be read. Writers that are waiting fail. */
  close(): void {
    this.isClosed = true;
    this.peekers.release({ ok: true, value: END });
    this.writers.notify();
    this.readers.notify();
  }

  /** With no capacity, an item may come in only for a waiting reader. If that one is cancelled, the next gets it. */
  private hasCapacity(): boolean {
    return this.items.size < (this.capacity || this.readers.length || (this.pollers.isEmpty ? 0 : 1));
  }

  private add(value: T): void {
    this.items.add(value);
    if (!this.peekers.isEmpty) this.peekers.release({ ok: true, value: { done: false, value } });
    this.readers.notify();
  }

  private readonly take = (): Next<T> => {
    const { first } = this.items;
    if (first === null) return END;
    this.items.remove(first);
    this.writers.notify();
    return { done: false, value: first.item };
  };

  private readonly callWriter = (): void => this.writers.notify();

  private closedError(): ClosedQueueError {
    return new ClosedQueueError(
      `Cannot write to ${this.name}: it is closed. Close it only after the last write.`,
    );
  }
}
