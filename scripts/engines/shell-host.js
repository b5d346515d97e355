// What every browser has and SpiderMonkey's shell lacks, as far as the library and the specs use it.
/* global drainJobQueue, print, sleep */

const timers = new Map();
let lastTimer = 0;

class Event {
  constructor(type) {
    this.type = type;
  }
}

class EventTarget {
  #listeners = [];

  addEventListener(type, listener) {
    this.#listeners.push({ type, listener });
  }

  removeEventListener(type, listener) {
    this.#listeners = this.#listeners.filter((each) => each.type !== type || each.listener !== listener);
  }

  dispatchEvent(event) {
    for (const { type, listener } of [...this.#listeners]) if (type === event.type) listener(event);
  }
}

class AbortSignal extends EventTarget {
  aborted = false;
  reason = undefined;

  static abort(reason) {
    const controller = new AbortController();
    controller.abort(reason);
    return controller.signal;
  }

  throwIfAborted() {
    if (this.aborted) throw this.reason;
  }
}

class AbortController {
  signal = new AbortSignal();

  abort(reason = Object.assign(new Error("The operation was aborted."), { name: "AbortError" })) {
    if (this.signal.aborted) return;
    Object.assign(this.signal, { aborted: true, reason });
    this.signal.dispatchEvent(new Event("abort"));
  }
}

Object.assign(globalThis, {
  AbortController,
  AbortSignal,
  Event,
  EventTarget,
  queueMicrotask: (job) => void Promise.resolve().then(job),
  setTimeout(callback, delay = 0, ...args) {
    timers.set(++lastTimer, { dueAt: performance.now() + delay, ring: () => callback(...args) });
    return lastTimer;
  },
  clearTimeout: (timer) => void timers.delete(timer),
});
performance.timeOrigin ??= Date.now() - performance.now();
console.error ??= print;

/** Runs promise jobs and timers until `isDone()`, or until there are none left. */
export function runEventLoop(isDone) {
  for (drainJobQueue(); !isDone() && timers.size > 0; drainJobQueue()) {
    const [timer, { dueAt, ring }] = [...timers].reduce((a, b) => (b[1].dueAt < a[1].dueAt ? b : a));
    timers.delete(timer);
    sleep(Math.max(dueAt - performance.now(), 0) / 1000);
    ring();
  }
}
