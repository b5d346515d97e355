import { effect, isHandled, pure, type Eff, type Effect } from "../core/index.js";
import { withRow } from "../effects/support/retyped.js";
import { describeReason, originOf } from "./reasons.js";
import type { ExitReason, Pid } from "./types.js";

/** Where a crash goes if no link or monitor takes it. Handle it around `runProcesses`; else it goes to `console.error`. */
export interface CrashLog extends Effect<"CrashLog"> {
  report(pid: Pid, reason: ExitReason): Eff<void, CrashLog>;
}

export const CrashLog: CrashLog = /* @__PURE__ */ effect<CrashLog>("CrashLog", ["report"]);

export function reportCrash(pid: Pid, reason: ExitReason): Eff<void> {
  return isHandled(CrashLog).flatMap((isReplaced) => {
    if (isReplaced) return withRow<void>(CrashLog.report(pid, reason));
    const origin = originOf(reason);
    const details =
      origin.kind === "exception"
        ? [origin.exception]
        : origin === reason
          ? []
          : [`It began with ${describeReason(origin)}.`];
    return pure(console.error(`${pid} crashed with ${describeReason(reason)}.`, ...details));
  });
}
