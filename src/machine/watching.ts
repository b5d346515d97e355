import { resumesOnce } from "../support/one-shot.js";
import { lastCapture } from "./diagnostics/unhandled.js";
import { execute, type Computation } from "./kernel/computation.js";
import { segment, WATCH, type Segment, type WatchMark } from "./kernel/segments.js";
import type { Watcher } from "./kernel/slices.js";

/** What a watch mark is made of. */
export type Watching = Pick<WatchMark, "subject" | "kept">;

declare module "./kernel/slices.js" {
  interface Watcher {
    /** What stands for the captured `mark` in a `peek`, if the handlers around it need it: see Note [Peeking]. */
    forPeek?(mark: WatchMark): Watching;
  }
}

/** The `forPeek` of a watcher for which a peek is like any resumption. */
export function asItIs(mark: WatchMark): Watching {
  return mark;
}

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
