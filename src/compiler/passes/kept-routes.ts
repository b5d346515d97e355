/*
 * Decides which sites keep their route from one turn of a loop to the next.
 *
 * It applies to each site in a loop that asks for a route. The handlers of a call do not change until it suspends, so the site
 * looks the handler up once, and after that only checks that its callee is the same.
 */
import { sitesOf, type Pass } from "./pass.js";

export const keptRoutes: Pass = {
  name: "kept routes",
  overBodies(file) {
    for (const site of sitesOf(file)) site.keepsRoute = site.way === "route" && site.isRepeated;
  },
};
