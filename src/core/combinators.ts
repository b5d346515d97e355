import { Computation, execute, returnStep } from "../machine/kernel/computation.js";
import { requireEff, requireFunction } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import type { Segment } from "../machine/kernel/segments.js";

/** One signature, because TypeScript would not infer through overloads in `m.flatMap(pure)`. */
type Pure = <A = void>(
  ...args: [value: A, ...ignored: unknown[]] | (undefined extends A ? never[] : never)
) => Eff<A>;

/** A computation that does nothing and gives `value`. `pure()` is an `Eff<void>`. */
export const pure = ((value: unknown) => new Computation(returnStep, value)) as unknown as Pure;

/** Calls `make` each time the computation runs, and runs what it gives. */
export function lazy<A, E>(make: () => Eff<A, E>): Eff<A, E> {
  return new Computation(lazyStep, requireFunction(make, "The argument of lazy"));
}

function lazyStep(top: Segment, room: number, make: () => unknown): unknown {
  return execute(top, room, requireEff(make(), "The result of lazy's function"));
}
