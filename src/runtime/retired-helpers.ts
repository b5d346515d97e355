/* The compiler no longer emits calls of these, but released output has them. Each takes the general path. */
import { NO_ROUTE, type Direct } from "../machine/shortcuts/direct-calls.js";

/** Given `null`, the site makes an ordinary send. */
export function clauseFor(): null {
  return null;
}

/** Given `NO_ROUTE`, the site makes an ordinary call. */
export function route(): Direct {
  return NO_ROUTE;
}
