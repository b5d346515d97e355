/*
 * Note [Late routes]
 *
 * Equals: a compiled `fn` with a `Direct`: see Note [Direct calls] in direct-calls.ts.
 * Applies: to an `fn` that each object makes anew: see passes/late-routes.ts. It keeps its `Direct` in a private field, for
 * which the sites of its own file ask. Other sites make its computation, and after some such calls it gets the property too.
 * Gains: defining a property that is not enumerable, which takes V8 many times as long as adding a private field.
 */
import { Computation, type Step } from "../kernel/computation.js";
import { callableDirectly, DIRECT, type Direct } from "./direct-calls.js";
import { DIRECT_CALLS, LATE_ROUTES } from "./switches.js";

const CALLS_BEFORE_PROPERTY = 32;

/** The fields of a subclass go onto `f`. */
class Adopting {
  constructor(f: object) {
    return f;
  }
}

class Routed extends Adopting {
  readonly #direct: Direct;

  constructor(f: object, direct: Direct) {
    super(f);
    this.#direct = direct;
  }

  static routeOf(f: object): Direct | null {
    return #direct in f ? f.#direct : null;
  }
}

export function lateRouteOf(f: unknown): Direct | null {
  return typeof f === "function" ? Routed.routeOf(f) : null;
}

/** What `directFn` makes. */
export function lateFn(step: Step): (a: unknown, b: unknown, c: unknown) => Computation {
  let calls = 0;
  const f = withLateRoute(step, step, (a: unknown, b: unknown, c: unknown): Computation => {
    if (++calls === CALLS_BEFORE_PROPERTY) addProperty(f, step, step);
    return new Computation(step, a, b, c);
  });
  return f;
}

/** What `directMethod` makes. */
export function lateMethod(step: Step): (...args: unknown[]) => Computation {
  let calls = 0;
  const f = withLateRoute(null, step, function (this: unknown, ...args: unknown[]): Computation {
    if (++calls === CALLS_BEFORE_PROPERTY) addProperty(f, null, step);
    return new Computation(step, this, args);
  });
  return f;
}

function withLateRoute<F extends object>(step: Step | null, method: Step, f: F): F {
  if (!LATE_ROUTES) addProperty(f, step, method);
  else if (DIRECT_CALLS) new Routed(f, { of: f, step, method, operation: null, copy: null });
  return f;
}

/** The program may have frozen `f` by now. */
function addProperty(f: object, step: Step | null, method: Step): void {
  if (Object.isExtensible(f) && !Object.hasOwn(f, DIRECT)) callableDirectly(f, step, null, method);
}
