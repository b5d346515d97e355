/** How many milliseconds a run may keep the event loop waiting. */
export const SLICE_MS = 8;

type SetTimeout = (f: () => void, ms: number) => unknown;

interface Port {
  addEventListener(type: "message", f: () => void): void;
  postMessage(message: null): void;
  start(): void;
  close(): void;
}

interface Channel {
  readonly port1: Port;
  readonly port2: Port;
}

interface Host {
  readonly setImmediate?: (f: () => void) => unknown;
  readonly MessageChannel?: new () => Channel;
  readonly setTimeout?: SetTimeout;
  clearTimeout?(this: void, timer: unknown): void;
  readonly performance?: { now(): number };
}

const host: Host = globalThis;

/** As they were when the package was loaded, so that a test's fake timers do not stop a run that only steps aside. */
const original: Host = /* @__PURE__ */ (() => ({
  setImmediate: host.setImmediate,
  MessageChannel: host.MessageChannel,
  setTimeout: host.setTimeout,
  clearTimeout: host.clearTimeout,
}))();

const verdicts = /* @__PURE__ */ new WeakMap<SetTimeout, boolean>();

/** Whether `setTimeout` has been replaced by something that sets no real timer. A wrapper sets one. */
export function hasFakeTimers(): boolean {
  const { setTimeout } = host;
  if (setTimeout === original.setTimeout || !setTimeout) return false;
  const isFake = verdicts.get(setTimeout) ?? !setsRealTimer(setTimeout);
  verdicts.set(setTimeout, isFake);
  return isFake;
}

/** Hosts number their timers in order. So a real timer between two others leaves a gap, whatever a wrapper returns. */
function setsRealTimer(replacement: SetTimeout): boolean {
  const { setTimeout, clearTimeout } = original;
  const nothing = (): void => {};
  const nextNumber = (): number => {
    const timer = setTimeout?.(nothing, 1);
    const number = Number(timer);
    clearTimeout?.(timer);
    return number;
  };
  const before = nextNumber();
  const timer = replacement(nothing, 1);
  const after = nextNumber();
  host.clearTimeout?.(timer);
  return after - before > 1;
}

export function afterEventLoop(f: () => void): void {
  const { setImmediate, MessageChannel, setTimeout } = original;
  if (setImmediate) setImmediate(f);
  else if (MessageChannel) afterMessage(new MessageChannel(), f);
  else if (setTimeout) setTimeout(f, 0);
  else void Promise.resolve().then(f);
}

/**
 * Browsers hold a nested `setTimeout(0)` back for 4 ms, but not a message. A channel serves once, because an open port
 * keeps a process alive, and some hosts deliver the messages of one port with no timers in between.
 */
function afterMessage({ port1, port2 }: Channel, f: () => void): void {
  // There and back, because a timer that fell due during the slice is queued behind the first message.
  port1.addEventListener("message", () => port1.postMessage(null));
  port2.addEventListener("message", () => {
    port2.close();
    f();
  });
  port1.start();
  port2.start();
  port2.postMessage(null);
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
