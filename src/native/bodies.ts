import type { Operand } from "../machine/kernel/computation.js";
import { HOW_TO_MAKE_AN_EFF, NotAnEffError } from "../machine/diagnostics/errors.js";

export type Body = (...args: Operand[]) => unknown;

const GeneratorFunction = /* @__PURE__ */ (() => function* () {}.constructor)();

const started = /* @__PURE__ */ new WeakSet<object>();

export function startGenerator(body: Body, self: unknown, args: unknown[] | undefined): Generator {
  const result: Operand = args === undefined ? body() : callWith(body, self, args);
  // Quicker than `instanceof`, which walks the prototypes.
  return body.constructor === GeneratorFunction ? result : adopt(body, result);
}

/** V8 is slow to spread an array. */
function callWith(body: Body, self: unknown, args: unknown[]): unknown {
  if (args.length === 1) return body.call(self, args[0]);
  return args.length === 2 ? body.call(self, args[0], args[1]) : body.apply(self, args);
}

/** Any other body has to prove that it made a generator, and a new one. */
function adopt(body: Body, result: Operand): Generator {
  if (result?.[Symbol.toStringTag] !== "Generator" || started.has(result)) {
    // The error below reports the mistake; an async body's rejection would report it again.
    if (result instanceof Promise) result.catch(() => {});
    const isAsync = result instanceof Promise || result?.[Symbol.toStringTag] === "AsyncGenerator";
    const fix = isAsync
      ? "Write yield* IO.promise(() => promise) in place of await, and run it with runIO."
      : HOW_TO_MAKE_AN_EFF;
    throw new NotAnEffError(
      `${functionName(body)} must be a function* that is not async, or else give a new generator each time that it is called. ${fix}`,
    );
  }
  started.add(result);
  return result;
}

/** Most generator bodies are anonymous, so the start of the source stands in for a name. */
export function functionName(body: Body): string {
  return body.name || `"${String(body).replace(/\s+/g, " ").slice(0, 80)}"`;
}
