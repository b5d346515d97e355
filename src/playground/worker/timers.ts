/* As under Node, a program has ended when nothing is left that could wake it. */
const { setTimeout: after, setInterval: every, clearTimeout: clear } = globalThis;
const pending = new Set<unknown>();

const POLL_MS = 10;

export function countTimers(): void {
  const forget = (timer: Parameters<typeof clear>[0]): void => {
    pending.delete(timer);
    clear(timer);
  };
  Object.assign(globalThis, {
    setTimeout(f: (...args: unknown[]) => void, ms?: number, ...args: unknown[]) {
      const timer = after(() => (pending.delete(timer), f(...args)), ms);
      pending.add(timer);
      return timer;
    },
    setInterval(f: (...args: unknown[]) => void, ms?: number, ...args: unknown[]) {
      const timer = every(f, ms, ...args);
      pending.add(timer);
      return timer;
    },
    clearTimeout: forget,
    clearInterval: forget,
  });
}

/** A run that steps aside for the event loop has no timer, so `progress` has to stand still too. */
export async function untilIdle(progress: () => number): Promise<void> {
  for (let before = NaN; pending.size > 0 || before !== progress();) {
    before = pending.size > 0 ? NaN : progress();
    await new Promise((resolve) => after(resolve, POLL_MS));
  }
}
