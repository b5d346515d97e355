import {
  badArgument,
  noteUnknownOptions,
  requireCount,
  requireDelay,
} from "../machine/diagnostics/checks.js";

export interface SupervisorOptions {
  /** Whether a crash restarts that child alone, all the children, or that child and those after it. */
  readonly strategy: "oneForOne" | "oneForAll" | "restForOne";
  /** More restarts than this within `within` milliseconds end the supervisor. The defaults are 3 and 5,000. */
  readonly maxRestarts?: number;
  readonly within?: number;
  /** How many milliseconds pass before a restart. They do not count towards `within`. The default is 0. */
  readonly restartDelay?: number;
  /** How many milliseconds a child may take to be ready. After that it is shut down, which counts as its crash. */
  readonly readyWithin?: number;
  /** How many milliseconds a child may take to shut down. After that it is reported to `CrashLog`, and left behind. */
  readonly shutdownWithin?: number;
}

/** Checks the options, and fills in the defaults. */
export function completeOptions(options: SupervisorOptions): Required<SupervisorOptions> {
  const {
    strategy,
    maxRestarts = 3,
    within = 5000,
    restartDelay = 0,
    readyWithin = Infinity,
    shutdownWithin = Infinity,
  } = options ?? {};
  const complete = { strategy, maxRestarts, within, restartDelay, readyWithin, shutdownWithin };
  noteUnknownOptions(options, Object.keys(complete));
  if (!["oneForOne", "oneForAll", "restForOne"].includes(strategy))
    throw badArgument("The strategy", '"oneForOne", "oneForAll" or "restForOne"', strategy);
  requireCount(maxRestarts, 0, "maxRestarts");
  // An empty window would hold no restarts, and so switch the limit off.
  requireTime("within", within, "more than 0", within > 0);
  requireTime(
    "restartDelay",
    restartDelay,
    "finite, and 0 or more",
    restartDelay >= 0 && restartDelay < Infinity,
  );
  requireTime("readyWithin", readyWithin, "more than 0", readyWithin > 0);
  requireTime("shutdownWithin", shutdownWithin, "0 or more", shutdownWithin >= 0);
  return complete;
}

function requireTime(name: string, ms: number, range: string, isInRange: boolean): void {
  const what = `The ${name} of a supervisor`;
  requireDelay(ms, what);
  if (!isInRange) throw badArgument(what, range, ms);
}
