import { pure, type Eff } from "../core/index.js";
import { END, type Next } from "../effects/input.js";
import { Chain } from "./chain.js";
import { ClosedQueueError } from "./errors.js";
import { DONE } from "./switching.js";
import type { Task } from "./task.js";
import type { Concurrent } from "./types.js";
import { Crowd, Line } from "./lines.js";
import { operation, wait } from "./waiting.js";

const WRITTEN = { ok: true, value: undefined } as const;

/** The buffer behind a queue or an MVar. An item stays in it until a reader that is running takes it. */
export class Channel<T> {
  isClosed = false;
  private readonly items = new Chain<T>();
  private readonly readers: Line;
  private readonly peekers: Crowd;
  /** A blocked writer keeps its item until there is room, so a cancelled write writes nothing. */
  private readonly writers = new Chain<{ readonly task: Task; readonly item: T }>();

  constructor(
    private readonly name: string,
    private readonly capacity: number,
  ) {
    this.readers = new Line(`an item from ${name}`, () => this.items.size > 0 || this.isClosed);
    this.peekers = new Crowd(`an item in ${name}`);
  }

  readonly read: Eff<Next<T>, Concurrent> = operation((task) =>
    this.readers.whenFirst(task, this.take, this.admitWriters),
  );

  readonly peek: Eff<Next<T>, Concurrent> = operation((task) => {
    const next = this.tryPeek();
    return next === null ? this.peekers.join<Next<T>>(task) : pure(next);
  });

  write(item: T): Eff<void, Concurrent> {
    return operation((task) => {
      if (this.tryWrite(item)) return DONE;
      return wait(task, `room in ${this.name}`, () => {
        const link = this.writers.add({ task, item });
        this.peekers.release({ ok: true, value: this.tryPeek() });
        return () => this.writers.remove(link);
      });
    });
  }

  tryWrite(item: T): boolean {
    if (this.isClosed) throw this.closedError();
    if (this.writers.size > 0 || !this.hasRoom()) return false;
    this.add(item);
    return true;
  }

  /** `null` if a read would have to wait. */
  tryRead(): Next<T> | null {
    if (this.items.size === 0) this.admitWriter();
    return this.items.size > 0 || this.isClosed ? this.take() : null;
  }

  tryPeek(): Next<T> | null {
    if (this.items.first !== null) return { done: false, value: this.items.first.item };
    if (this.writers.first !== null) return { done: false, value: this.writers.first.item.item };
    return this.isClosed ? END : null;
  }

  /** What is in the buffer can still be read. Writers that are waiting fail. */
  close(): void {
    this.isClosed = true;
    for (let writer = this.writers.shift(); writer; writer = this.writers.shift())
      writer.task.wake({ ok: false, error: this.closedError() });
    this.peekers.release({ ok: true, value: END });
    this.readers.notify();
  }

  /** With no capacity, an item may pass only to a reader that is waiting for it. */
  private hasRoom(): boolean {
    return this.items.size < (this.capacity || this.readers.length);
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
    this.admitWriters();
    return { done: false, value: first.item };
  };

  private readonly admitWriters = (): void => {
    while (this.writers.size > 0 && this.hasRoom()) this.admitWriter();
  };

  private admitWriter(): void {
    const writer = this.writers.shift();
    if (writer === undefined) return;
    this.add(writer.item);
    writer.task.wake(WRITTEN);
  }

  private closedError(): ClosedQueueError {
    return new ClosedQueueError(
      `Cannot write to ${this.name}: it is closed. Close it only after the last write.`,
    );
  }
}
