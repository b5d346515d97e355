/* How the machine talks to a generator object. */
import { Computation, type Operand } from "../machine/kernel/computation.js";
import { isShapedLikeEff } from "../machine/diagnostics/copies.js";
import { BareYieldError, notAnEff } from "../machine/diagnostics/errors.js";
import { RETURN, THROW, type Signal } from "../machine/kernel/frames.js";

// Each generator function gives its generators a shape of their own, so looking `next` up on them is slow.
const generatorMethods: Generator = /* @__PURE__ */ (() =>
  Object.getPrototypeOf(function* () {}).prototype)();

/** An abort arrives in a generator as a `return`. */
export function advance(generator: Generator, value: unknown, signal: Signal): IteratorResult<unknown> {
  if (signal === RETURN) return generatorMethods.next.call(generator, value);
  return signal === THROW
    ? generatorMethods.throw.call(generator, value)
    : generatorMethods.return.call(generator, value);
}

export function bareYield(generator: string): BareYieldError {
  return new BareYieldError(
    `${generator} has a bare yield. Write yield*, with its star, and give it an Eff. For an array of Effs, write yield* forEach(effs, (m) => m).`,
  );
}

/** A `yield*` of another copy's Eff yields that copy's delegation or, in the first release, the Eff itself. */
export function unusableYield(generator: string, yielded: Operand): TypeError {
  const operand = yielded?.computation ?? yielded;
  const isOfAnotherCopy = isShapedLikeEff(operand) && !(operand instanceof Computation);
  return isOfAnotherCopy ? notAnEff(operand, "The operand of yield*") : bareYield(generator);
}
