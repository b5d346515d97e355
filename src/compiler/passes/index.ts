import { callbacksInPlace } from "./callbacks-in-place.js";
import { callsOfCopies } from "./calls-of-copies.js";
import { compactOperations } from "./compact-operations.js";
import { directCalls } from "./direct-calls.js";
import { directClauses } from "./direct-clauses.js";
import { generatorClauses } from "./generator-clauses.js";
import { handingOut } from "./handing-out.js";
import { keptRoutes } from "./kept-routes.js";
import { knownCalls } from "./known-calls.js";
import { lateRoutes } from "./late-routes.js";
import { methodCalls } from "./method-calls.js";
import type { Pass } from "./pass.js";
import { passingSlices } from "./passing-slices.js";
import { resumingOnce } from "./resuming-once.js";
import { selfRecursion } from "./self-recursion.js";
import { settledOwners } from "./settled-owners.js";
import { tightLoops } from "./tight-loops.js";

/** In the order in which they run. A pass may build on the decisions of earlier ones, but any of them can be left out. */
export const PASSES: readonly Pass[] = [
  directClauses,
  generatorClauses,
  callbacksInPlace,
  handingOut,
  resumingOnce,
  passingSlices,
  knownCalls,
  selfRecursion,
  directCalls,
  methodCalls,
  callsOfCopies,
  compactOperations,
  lateRoutes,
  settledOwners,
  keptRoutes,
  tightLoops,
];
