/** How many milliseconds a run may keep the event loop waiting. */
export const SLICE_MS = 8;

interface Host {
  readonly setImmediate?: (f: () => void) => unknown;
  readonly setTimeout?: (f: () => void, ms: number) => unknown;
  readonly performance?: { now(): number };
}

const host: Host = globalThis;

/** As they were when the package was loaded, so that a test's fake timers do not stop a run that only steps aside. */
const original: Host = /* @__PURE__ */ (() => ({
  setImmediate: host.setImmediate,
  setTimeout: host.setTimeout,
}))();

export function hasFakeTimers(): boolean {
  return host.setTimeout !== original.setTimeout;
}

export function afterEventLoop(f: () => void): void {
  const { setImmediate, setTimeout } = original;
  if (setImmediate) setImmediate(f);
  else if (setTimeout) setTimeout(f, 0);
  else void Promise.resolve().then(f);
}

/** Keeps a loop of settled promises from holding up the event loop, and adds no delay to one that really waits. */
export class Pacer {
  private since = 0;
  private turning: Promise<void> | null = null;

  /** What to wait for, if the event loop has not turned for a whole slice. */
  pause(): Promise<void> | null {
    const now = (host.performance ?? Date).now();
    if (this.turning !== null) return now - this.since < SLICE_MS ? null : this.turning;
    this.since = now;
    this.turning = new Promise<void>(afterEventLoop).then(() => void (this.turning = null));
    return null;
  }
}
