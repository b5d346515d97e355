import { meantToBeShared } from "../runtime/sharing.js";

/**
 * Gives `value`, and says that all branches are meant to see each other's changes to it. That changes nothing but the
 * warning about such changes: `const seen = shared(new Set())`.
 */
export function shared<A extends object>(value: A): A {
  if (Object(value) === value) meantToBeShared.add(value);
  return value;
}
