// Generators that stay native when the specs are compiled.
import { fn, gen } from "eff-vm";

/** The machine finds a compiled copy by the function's prototype, so a new prototype hides it. */
function unmarked(body) {
  if (body?.[Symbol.toStringTag] === "GeneratorFunction")
    body.prototype = Object.create(Object.getPrototypeOf(body.prototype));
  return body;
}

export const nativeGen = (body) => gen(unmarked(body));
export const nativeFn = (body) => fn(unmarked(body));
