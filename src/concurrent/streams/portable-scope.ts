/*
 * Note [A producer outlives its reader]
 *
 * A producer that ran in its reader's fiber would be unwound when that reader timed out. So it runs in a fiber of its
 * own, in a scope that the reader opens. A reader that has to stop does not close that scope: it captures it, and the
 * next reader resumes it. A scope around the whole of `connect` would be simpler, but a continuation that holds a scope
 * can be resumed only once, and a pipe has to work under a handler that resumes many times.
 */
import { internal } from "../../core/effect.js";
import { effect, handle, lazy, pure, tryCatch, type Eff, type Effect } from "../../core/index.js";
import { withRow } from "../../effects/support/retyped.js";
import type { Fiber } from "../scheduler/fiber.js";
import { noteWrite, observing } from "../scheduler/observer.js";
import { resultOfBody, Scope } from "../scheduler/scope.js";
import { DONE, leaveFiber, withFiber } from "../scheduler/switching.js";

interface Carrying extends Effect<"Carrying"> {
  /** Takes the scope off the stack of its opener, which then runs `stop`. */
  putDown(stop: Eff<never>): Eff<void, Carrying>;
}
const Carrying = /* @__PURE__ */ internal(/* @__PURE__ */ effect<Carrying>("Carrying", ["putDown"]));

/** A scope of one fiber, which is put down when its opener is stopped, and can be taken up by another. */
export class PortableScope extends Scope {
  declare opener: Fiber;
  private isOpenerCancelled = false;
  private rest: Eff<unknown, unknown> = DONE;

  /** `keep` runs each time the scope is put down. */
  constructor(
    opener: Fiber,
    private readonly keep: (scope: PortableScope) => Eff<unknown, unknown>,
  ) {
    super(opener);
  }

  /** Runs `work` to its end, unless the opener is stopped first. */
  start(work: Eff<unknown, unknown>): Eff<unknown, unknown> {
    const worker = this.spawnBody(work, () => {});
    // An exception that is thrown into the opener is not meant for the worker.
    this.body = null;
    return this.carry(this.run().flatMap(() => (this.isClosing ? DONE : resultOfBody(worker))));
  }

  /** Goes on with the work, under the running fiber. */
  takeUp(): Eff<unknown, unknown> {
    return withFiber((fiber) => {
      this.opener = fiber;
      // These go first, or a reader whose every timeout is 0 would never let them run.
      for (const stalled of this.stalled?.splice(0) ?? []) this.scheduler.runNext(stalled);
      return this.carry(this.rest);
    });
  }

  override windUp(): boolean {
    this.isOpenerCancelled = true;
    return true;
  }

  override nextTurn(): Eff<void> | null {
    if (this.isOpenerCancelled) {
      this.isOpenerCancelled = false;
      return putDown(leaveFiber);
    }
    const turn = super.nextTurn();
    if (turn === null || this.fibers.first?.state === "running") return turn;
    // This turn only parks the opener, so an exception here is the opener's.
    return tryCatch(turn, (error) =>
      putDown(
        lazy(() => {
          throw error;
        }),
      ),
    );
  }

  private carry(running: Eff<unknown, unknown>): Eff<unknown, unknown> {
    return handle(Carrying, running, pure, {
      putDown: (h, stop) =>
        h.control0((resume) => {
          if (observing.by !== null) noteStopped(this);
          this.rest = resume();
          return this.keep(this).flatMap(() => stop);
        }),
    });
  }
}

/** To put a scope down stops every fiber in it, so `explore` has to try their turns before that too. */
function noteStopped(scope: Scope): void {
  for (const fiber of scope.fibers.members()) {
    noteWrite(fiber.id);
    if (fiber.innerScope !== null) noteStopped(fiber.innerScope);
  }
}

/** `carry` handles it. */
function putDown(stop: Eff<never>): Eff<void> {
  return withRow(Carrying.putDown(stop));
}
