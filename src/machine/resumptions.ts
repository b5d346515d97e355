/* Tells others of each resumption. Resuming is a little slower while anyone listens. */
import { hooks } from "./kernel/hooks.js";
import type { Slice } from "./kernel/slices.js";

type Listener = (slice: Slice) => void;

/** It is replaced and never changed, so a listener may leave while it is being told. */
let listeners: readonly Listener[] = [];

function tellAll(slice: Slice): void {
  for (const listener of listeners) listener(slice);
}

export function listenToResumptions(listener: Listener): void {
  if (!listeners.includes(listener)) listeners = [...listeners, listener];
  hooks.onResume = tellAll;
}

export function stopListening(listener: Listener): void {
  listeners = listeners.filter((other) => other !== listener);
  if (listeners.length === 0) hooks.onResume = null;
}
