/*
 * Note [Direct calls]
 *
 * At `yield* f(x)`, compiled code need not build a computation only to take it apart. If `f` has a `Direct`, the site
 * calls its step, or looks up its operation's prompt and calls the direct clause. The call is made in the user's own
 * code because V8 keeps feedback for each place: there it sees one target, and inlines it.
 */
import type { Step } from "./computation.js";
import type { DirectClause, Operation } from "./handler.js";
import type { Prompt } from "./segments.js";

export const DIRECT: unique symbol = /* @__PURE__ */ Symbol("direct");

export interface Direct {
  /** The function itself. A proxy of it, or a function that has inherited its properties, is not called directly. */
  readonly of: unknown;
  readonly step: DirectClause | null;
  readonly operation: Operation | null;
  /** Only in the route that a site in a loop keeps. */
  readonly prompt: Prompt | null;
}

export function callableDirectly<F extends object>(
  f: F & { [DIRECT]?: Direct },
  step: Step | null,
  operation: Operation | null,
): F {
  f[DIRECT] = { of: f, step, operation, prompt: null };
  return f;
}
