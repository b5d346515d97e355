import { Chain, type Link } from "../concurrent/scheduler/chain.js";
import type { Fiber } from "../concurrent/scheduler/fiber.js";
import type { Concurrent } from "../concurrent/types.js";
import { wait } from "../concurrent/scheduler/waiting.js";
import { pure, type Eff } from "../core/index.js";

export interface Letter {
  readonly message: unknown;
  readonly number: number;
}

/** A message stays here until a receiver that is running takes it, so an interrupted receive loses none. */
export class Mailbox {
  private readonly letters = new Chain<Letter>();
  /** More than one only if the process has fibers of its own. */
  private readonly receivers = new Chain<Fiber>();
  private delivered = 0;

  get isAwaited(): boolean {
    return this.receivers.size > 0;
  }

  deliver(message: unknown): Link<Letter> {
    const link = this.letters.add({ message, number: ++this.delivered });
    for (let fiber = this.receivers.shift(); fiber !== undefined; fiber = this.receivers.shift())
      fiber.nudge();
    return link;
  }

  recall(link: Link<Letter>): void {
    this.letters.remove(link);
  }

  takeAll(): unknown[] {
    const messages = [];
    for (let letter = this.letters.shift(); letter !== undefined; letter = this.letters.shift())
      messages.push(letter.message);
    return messages;
  }

  /** The oldest letter that matches, or `null` at `deadline` or once `isOver`. Those up to number `seen` are known not to match. */
  receive(
    fiber: Fiber,
    matches: ((message: unknown) => boolean) | undefined,
    deadline: number,
    isOver?: () => boolean,
    seen = 0,
  ): Eff<Letter | null, Concurrent> {
    for (let link = this.firstAfter(seen); link !== null; link = link.next) {
      if (matches !== undefined && !matches(link.item.message)) continue;
      this.letters.remove(link);
      return pure(link.item);
    }
    const { scheduler } = fiber;
    if (deadline !== Infinity && scheduler.world.now() >= deadline) return pure(null);
    if (isOver?.()) return pure(null);
    const { delivered } = this;
    let withdraw = (): void => {};
    return wait(fiber, "a message", () => {
      const link = this.receivers.add(fiber);
      const timer = deadline === Infinity ? null : scheduler.timers.add(deadline, () => fiber.nudge());
      return (withdraw = () => {
        this.receivers.remove(link);
        if (timer !== null) scheduler.timers.remove(timer);
      });
    }).flatMap(() => {
      withdraw();
      return this.receive(fiber, matches, deadline, isOver, delivered);
    });
  }

  private firstAfter(seen: number): Link<Letter> | null {
    if (seen === 0) return this.letters.first;
    let first = null;
    for (let link = this.letters.last; link !== null && link.item.number > seen; link = link.previous)
      first = link;
    return first;
  }
}
