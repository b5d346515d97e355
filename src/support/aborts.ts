interface Watch {
  readonly listeners: Set<() => void>;
  readonly tellAll: () => void;
}

const watches = /* @__PURE__ */ new WeakMap<AbortSignal, Watch>();

/** Gives what withdraws `listener`. All runs share one listener on the signal, because Node warns of more than ten. */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal === undefined) return () => {};
  const { listeners, tellAll } = watches.get(signal) ?? watch(signal);
  listeners.add(listener);
  return () => {
    if (!listeners.delete(listener) || listeners.size > 0) return;
    signal.removeEventListener("abort", tellAll);
    watches.delete(signal);
  };
}

function watch(signal: AbortSignal): Watch {
  const listeners = new Set<() => void>();
  const made = { listeners, tellAll: () => listeners.forEach((listener) => listener()) };
  watches.set(signal, made);
  signal.addEventListener("abort", made.tellAll);
  return made;
}
