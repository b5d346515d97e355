import { sourceOf } from "./class-text.js";

const NO_PARAMETERS = /^[\w$\s]*\(\s*\)/;
const ASYNC_ARROW = /^async\s*\(\s*\)\s*=>/;
const MAY_READ_ARGUMENTS = /\barguments\b|\beval\b|\\u|\[native code\]/;
const OPEN = 40;
const CLOSE = 41;

/** False only if `f` cannot tell what it is called with. Its `length` leaves out a rest parameter and a default. */
export function maySeeArguments(f: (...args: never[]) => unknown): boolean {
  const source = sourceOf(f);
  // Most are `() => …`, which has no `arguments` of its own.
  if (source.charCodeAt(0) === OPEN) return source.charCodeAt(1) !== CLOSE;
  return !ASYNC_ARROW.test(source) && (!NO_PARAMETERS.test(source) || MAY_READ_ARGUMENTS.test(source));
}
