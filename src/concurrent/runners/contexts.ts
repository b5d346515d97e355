import type { HostContext } from "../scheduler/scheduler.js";

/**
 * The context of the code that made it. A host runs the function given to `then` in the context in which `then` was
 * called, so a promise that is kept waiting is a way back into that context, and needs no import from the host.
 */
export class PromiseContext implements HostContext {
  private open: ((f: () => void) => void) | null = null;

  constructor() {
    this.keepWaiting();
  }

  enter(f: () => void): void {
    this.open?.(f);
  }

  private keepWaiting(): void {
    void new Promise<() => void>((resolve) => (this.open = resolve)).then((f) => {
      this.keepWaiting();
      f();
    });
  }
}
