/*
 * Decides which controls hand `k` out without running a body.
 *
 * It applies to a body `(k) => pure(data)`, where making `data` can run no code that could use `k` before the capture is
 * complete. The clause then gives `data` straight to the caller of the handler, which saves a computation and a step.
 */
import type { Pass } from "./pass.js";

export const handingOut: Pass = {
  name: "handing out",
  overClause({ controls }) {
    for (const body of controls) body.isHandedOut = body.packing !== null;
  },
};
