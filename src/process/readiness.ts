import { requireEff, requireFunction } from "../machine/diagnostics/checks.js";
import { warn } from "../machine/diagnostics/warnings.js";
import { DONE, whenFailing } from "../concurrent/scheduler/switching.js";
import { lazy, pure, type Eff } from "../core/index.js";
import { withRow } from "../effects/support/retyped.js";
import { processOperation, withActor } from "./lifecycle.js";
import type { Process } from "./types.js";

type Starting<A, E> = (ready: Eff<void, Process>) => Eff<A, E>;

/**
 * Makes the supervisor of this process wait, before it starts the next child, until `body` runs `ready` or returns.
 * It has to come before the first wait of the process. With no supervisor, it only runs `body`.
 */
export function withReady<A, E>(body: (ready: Eff<void, Process>) => Eff<A, E>): Eff<A, E | Process> {
  requireFunction(body, "The body of withReady");
  return withRow(
    withActor(({ startup }) => {
      if (startup?.isOver) {
        warn(
          `The child ${startup.name} asked to be waited for, but its supervisor had already gone on. ` +
            "Move what it waits for first into its withReady, or into the init of its server.",
          "",
        );
      }
      return holdingStart((ready) => requireEff(body(ready), "The result of the body of withReady"));
    }),
  );
}

/** `withReady`, with no warning if it is too late. */
export function holdingStart<A, E>(body: Starting<A, E>): Eff<A, E | Process> {
  return withRow(
    withActor(({ startup }) => {
      if (startup === null || startup.isOver) return body(DONE);
      const hold = startup.hold();
      return whenFailing(
        lazy(() => body(processOperation(() => pure(startup.release(hold, false))))),
        () => DONE.map(() => startup.release(hold, true)),
      ).map((value) => {
        startup.release(hold, false);
        return value;
      });
    }),
  );
}
