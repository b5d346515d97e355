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

/** Reading the clock costs more than a wait does. So while readings come this close together, a few waits go without one. */
const BRIEF_MS = 0.02;
const MOST_SKIPPED = 7;

/** Keeps a loop of settled promises from holding up the event loop, and adds no delay to one that really waits. */
export class Pacer {
  private since = 0;
  private turning: Promise<void> | null = null;
  private lastReading = 0;
  private toSkip = 0;

  /** What to wait for, if the event loop has not turned for a whole slice. */
  pause(): Promise<void> | null {
    return this.turning !== null && this.toSkip-- > 0 ? null : this.readClock();
  }

  private readClock(): Promise<void> | null {
    const now = (host.performance ?? Date).now();
    this.toSkip = now - this.lastReading < BRIEF_MS ? MOST_SKIPPED : 0;
    this.lastReading = now;
    if (this.turning !== null) return now - this.since < SLICE_MS ? null : this.turning;
    this.since = now;
    this.turning = new Promise<void>(afterEventLoop).then(() => void (this.turning = null));
    return null;
  }
}
