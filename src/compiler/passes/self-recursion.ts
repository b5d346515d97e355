/*
 * Decides which sites call their own function by way of the helper `recur`.
 *
 * It applies to a small `fn` in a constant at the top of the file. V8 inlines no function straight into itself, but it does by
 * way of another, which unrolls the recursion.
 */
import type { Pass } from "./pass.js";

/** A function with more is too large to be inlined in itself. */
const MOST_SITES = 2;

export const selfRecursion: Pass = {
  name: "self-recursion",
  overBodies({ plans, constants }) {
    for (const { sites } of plans) {
      if (sites.size > MOST_SITES) continue;
      for (const site of sites.values())
        site.isUnrolled = site.way === "own step" && !!site.call && constants.has(site.call.callee);
    }
  },
};
