import { requireEff, badArgument, noteUnknownOptions, RUN_OPTIONS } from "../machine/diagnostics/checks.js";
import { DEFAULT_MAX_DEPTH, LEAST_ALLOWANCE } from "../machine/diagnostics/depth.js";
import type { Eff } from "../machine/eff.js";
import { PausingRun } from "../machine/pausing.js";
import { runOnNewStack } from "../machine/running.js";
import type { Run } from "../machine/runs.js";
import { freshId } from "../machine/kernel/segments.js";
import type { NoHandler, WholeRow } from "./types.js";

export type { NoHandler, WholeRow };

export interface RunOptions {
  /**
   * Lets a native generator be resumed many times, by running it again on its recorded answers. You promise that
   * it is deterministic, has no side effects but its yields, and mutates no object that it holds across one.
   */
  readonly replay?: boolean;
  /** How many calls deep the stack may grow before a `DepthLimitError`. The default is 2,100,000. */
  readonly maxDepth?: number;
}

/** Runs a computation whose effects are all handled, and gives its result. */
export function run<A, E extends unknown = never>(body: Eff<A, NoHandler<E>>, options?: RunOptions): A {
  noteUnknownOptions(options, RUN_OPTIONS);
  return continueRun(body, newRun(options));
}

/** A run that stops at each `send`, whose clause in `handled` gives its status by `control0`. */
export function pausingRun(
  handled: Eff<unknown, unknown>,
  send: (argument: never) => unknown,
  options?: RunOptions,
): PausingRun {
  noteUnknownOptions(options, RUN_OPTIONS);
  return new PausingRun(handled, send, false, newRun(options));
}

export function newRun({ replay = false, maxDepth = DEFAULT_MAX_DEPTH }: RunOptions = {}): Run {
  if (typeof replay !== "boolean") throw badArgument("The option replay", "a boolean", replay);
  if (typeof maxDepth !== "number" || !(maxDepth >= 1))
    throw badArgument("The option maxDepth", "1 or more", maxDepth);
  const allowance = Math.min(maxDepth, LEAST_ALLOWANCE);
  return {
    replay,
    maxDepth,
    growth: 0,
    allowance,
    untilWalk: 0,
    depth: 0,
    // V8 stores -0 as a double, as it will these figures. A change of kind later would undo all code that reads a run.
    leastHeap: -0,
    lastHeap: -0,
    postponed: 0,
    start: freshId(),
  };
}

export function continueRun<A>(body: Eff<A, never>, run: Run): A {
  // The one place where a value crosses from the untyped machine back to its type.
  return runOnNewStack(requireEff(body, "The body of a run"), run) as A;
}
