/*
 * Decides which bodies of `control` may run before their capture.
 *
 * It applies to a body that cannot resume `k` twice. In a long run of such sends most captures are then never made: see
 * Note [Resuming once] in machine/shortcuts/resuming-once.ts. After `control0` the prompt has to go, so the capture is needed.
 */
import type { Pass } from "./pass.js";

export const resumingOnce: Pass = {
  name: "resuming once",
  overClause({ controls }) {
    for (const body of controls) body.runsBeforeCapture = body.keepsPrompt && body.use.resumesOnce;
  },
};
