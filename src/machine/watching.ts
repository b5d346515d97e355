import { resumesOnce } from "../support/one-shot.js";
import { lastCapture } from "./diagnostics/unhandled.js";
import { execute, type Computation } from "./kernel/computation.js";
import { segment, WATCH, type Segment } from "./kernel/segments.js";
import type { Watcher } from "./kernel/slices.js";

/** Runs `m` under a watch mark that starts by keeping `kept`. */
export function watchStep(
  top: Segment,
  room: number,
  watcher: Watcher,
  kept: unknown,
  m: Computation,
): unknown {
  return execute(segment(WATCH, top, watcher, kept), room, m);
}

/** For a watcher whose mark is being captured. See Note [One-shot captures]. */
export function isCaptureOneShot(): boolean {
  return lastCapture.slice !== null && resumesOnce(lastCapture.slice.prompt.subject);
}
