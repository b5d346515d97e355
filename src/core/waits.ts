/* Starting and cancelling the promise of an `IO.promise`. */
import { requireFunction } from "../machine/diagnostics/checks.js";
import { onAbort } from "../support/aborts.js";
import { maySeeArguments } from "../support/parameters.js";

export type Start = (signal: AbortSignal) => PromiseLike<unknown>;

/** A signal costs many times what a wait does, so a function that cannot see one gets none. */
export function controllerFor(start: Start): AbortController | null {
  return typeof start === "function" && maySeeArguments(start) ? new AbortController() : null;
}

/** Calls `start`. If that throws, the failure still arrives later, as a rejection. */
export function begin(start: Start, controller: AbortController | null): PromiseLike<unknown> {
  try {
    return requireFunction(start, "The argument of IO.promise")(controller?.signal as AbortSignal);
  } catch (error) {
    return Promise.reject(error);
  }
}

export const CANCELLED: unique symbol = /* @__PURE__ */ Symbol("cancelled");

/** The waits of a run that has a signal, one at a time. */
export class CancellableWaits {
  readonly close: () => void;
  private finish: ((answer: unknown) => void) | null = null;
  private controller: AbortController | null = null;

  constructor(
    private readonly signal: AbortSignal,
    private readonly mayCancel: () => boolean,
  ) {
    this.close = onAbort(signal, () => this.cancel());
  }

  /** Gives `CANCELLED` if the wait is cancelled. */
  wait(start: Start): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.signal.aborted && this.mayCancel()) return resolve(CANCELLED);
      const end = (report: (outcome: unknown) => void, outcome: unknown): void => {
        if (this.finish === resolve) this.finish = this.controller = null;
        report(outcome);
      };
      this.finish = resolve;
      this.controller = controllerFor(start);
      Promise.resolve(begin(start, this.controller)).then(
        (value) => end(resolve, value),
        (error) => end(reject, error),
      );
    });
  }

  private cancel(): void {
    const { finish, controller } = this;
    if (finish === null || !this.mayCancel()) return;
    this.finish = this.controller = null;
    finish(CANCELLED);
    controller?.abort(this.signal.reason);
  }
}
