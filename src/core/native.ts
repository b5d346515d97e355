import type { Operand } from "../machine/computation.js";
import { HOW_TO_MAKE_AN_EFF, NotAnEffError } from "../machine/errors.js";
import { RETURN, THROW, type Signal } from "../machine/frames.js";
import { functionName } from "./errors.js";

export type Body = (...args: Operand[]) => unknown;

const generatorFunction = Object.getPrototypeOf(function* () {});
const GeneratorFunction = generatorFunction.constructor;
// Each generator function gives its generators a shape of their own, so looking `next` up on them is slow.
const generatorMethods: Generator = generatorFunction.prototype;

const started = new WeakSet<object>();

export function startGenerator(body: Body, self: unknown, args: unknown[] | undefined): Generator {
  const result: Operand = args === undefined ? body() : body.apply(self, args);
  return body instanceof GeneratorFunction ? result : adopt(body, result);
}

/** Any other body has to prove that it made a generator, and a new one. */
function adopt(body: Body, result: Operand): Generator {
  if (result?.[Symbol.toStringTag] !== "Generator" || started.has(result)) {
    // The error below reports the mistake; an async body's rejection would report it again.
    if (result instanceof Promise) result.catch(() => {});
    throw new NotAnEffError(
      `${functionName(body)} must be a function*, not async, and give a new generator. ${HOW_TO_MAKE_AN_EFF}`,
    );
  }
  started.add(result);
  return result;
}

export function advance(generator: Generator, value: unknown, signal: Signal): IteratorResult<unknown> {
  if (signal === RETURN) return generatorMethods.next.call(generator, value);
  return signal === THROW
    ? generatorMethods.throw.call(generator, value)
    : generatorMethods.return.call(generator, value);
}
