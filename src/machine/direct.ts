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

/**
 * The key of a function's `Direct`, which differs between copies of the package. A symbol would break the proxies that
 * make a name of any key. It is read back from an object because V8 is quick only with strings that it has seen as keys.
 */
export const DIRECT: string = /* @__PURE__ */ (() =>
  Object.keys({ [`eff-vm direct ${Math.random()}`]: null })[0])();

export interface Direct {
  /** The function itself. A proxy of it, or a function that has inherited its properties, is not called directly. */
  readonly of: unknown;
  readonly step: DirectClause | null;
  readonly operation: Operation | null;
  /** Only in the route that a site in a loop keeps. */
  readonly prompt: Prompt | null;
}

export function callableDirectly<F extends object>(f: F, step: Step | null, operation: Operation | null): F {
  return Object.defineProperty(f, DIRECT, {
    value: { of: f, step, operation, prompt: null } satisfies Direct,
  });
}
