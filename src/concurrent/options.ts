import { badArgument } from "./switching.js";

/** A bare number or name in place of the options would otherwise be ignored without a word. */
export function requireOptions<Options>(options: Options, user: string): Options {
  if (typeof options === "object" && options !== null && !Array.isArray(options)) return options;
  throw badArgument(`The options of ${user}`, "an object", options);
}

export function requireCount(count: number, least: number, what: string): number {
  if (count === Infinity || (Number.isInteger(count) && count >= least)) return count;
  throw badArgument(what, `a whole number, ${least} or more`, count);
}
