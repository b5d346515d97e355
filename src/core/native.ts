import type { Operand } from "../machine/computation.js";
import { describe, NotAnEffError } from "../machine/errors.js";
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
  const isGenerator = typeof result?.next === "function" && Symbol.iterator in result;
  if (!isGenerator || started.has(result)) {
    // The error below reports the mistake; an async body's rejection would report it again.
    if (result instanceof Promise) result.catch(() => {});
    throw new NotAnEffError(
      `gen and fn need a function*, but ${functionName(body)} gave ` +
        `${isGenerator ? "a generator that has already run" : describe(result)}. ` +
        "Write function* with no async; inside it, wait with yield* IO.promise(() => …).",
    );
  }
  started.add(result);
  return (function* () {
    return yield* result;
  })();
}

export function advance(generator: Generator, value: unknown, signal: Signal): IteratorResult<unknown> {
  if (signal === THROW) return generatorMethods.throw.call(generator, value);
  if (signal !== RETURN) return generatorMethods.return.call(generator, undefined);
  try {
    return generatorMethods.next.call(generator, value);
  } catch (error) {
    throw explainNotIterable(error);
  }
}

/** `yield*` on a promise or a plain value fails inside the engine, with no word of what to do about it. */
function explainNotIterable(error: unknown): unknown {
  const isEngines =
    error instanceof TypeError &&
    error.name === "TypeError" &&
    /^yield\* |iterable \(cannot read/.test(error.message);
  if (!isEngines) return error;
  return new NotAnEffError(
    `${error.message}. The operand of yield* must be an Eff: wrap a plain value in pure(…), ` +
      "and wait for a promise or an async function with IO.promise(() => …).",
    { cause: error },
  );
}
