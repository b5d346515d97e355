import { Computation } from "../machine/kernel/computation.js";
import type { Eff, Yielded } from "../machine/eff.js";
import { requireFunction } from "../machine/diagnostics/checks.js";
import { generatorStep } from "../native/driver.js";
import type { RowOfYields } from "./types.js";

/** A block of effectful code: inside it, `yield* m` runs `m` and gives its result. */
export function gen<Y extends Yielded<unknown>, A>(
  body: () => Generator<Y, A, unknown>,
): Eff<A, RowOfYields<Y>> {
  return new Computation(generatorStep, requireFunction(body, "The argument of gen"));
}

/** An effectful function. Calling it runs nothing: it gives an `Eff` that runs `body` on the arguments. */
export function fn<P extends unknown[], Y extends Yielded<unknown>, A, This = unknown>(
  body: (this: This, ...args: P) => Generator<Y, A, unknown>,
): (this: This, ...args: P) => Eff<A, RowOfYields<Y>> {
  requireFunction(body, "The argument of fn");
  return function (...args) {
    return new Computation(generatorStep, body, this, args);
  };
}
