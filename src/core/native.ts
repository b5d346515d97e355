import type { Operand } from "../machine/computation.js";
import { HOW_TO_MAKE_AN_EFF, NotAnEffError } from "../machine/errors.js";
import { RETURN, THROW, type Signal } from "../machine/frames.js";
import { BareYieldError, functionName } from "./errors.js";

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

/** V8's words for a `yield*` of a call's result, and for anything else that fails in the generator's own frame. */
const NOT_ITERABLE = /^TypeError: (yield\* |.* iterable \(cannot read.*\n.*\n.*\.next \(<)/;

/** `yield*` on a promise or a plain value fails inside the engine, with no word of what to do about it. */
export function explainEngineError(error: unknown, sent: unknown): unknown {
  if (!(error instanceof TypeError)) return error;
  // An array's iterator cannot be thrown into, and the engine says that instead.
  if (sent instanceof BareYieldError && /'throw' method/.test(error.message)) return sent;
  if (!NOT_ITERABLE.test(`${error.stack}`)) return error;
  return new NotAnEffError(`${error.message}. The operand of yield* must be an Eff. ${HOW_TO_MAKE_AN_EFF}`, {
    cause: error,
  });
}
