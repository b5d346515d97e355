import { meantToBeShared } from "../support/object-kinds.js";

/**
 * Gives `value`, and says that all branches are meant to see each other's changes to it. There is then no warning
 * about such changes, and `Store.own` stops at it: `const seen = shared(new Set())`.
 */
export function shared<A extends object>(value: A): A {
  if (Object(value) === value) meantToBeShared.add(value);
  return value;
}
