import { comparisonSuite } from "../harness/comparison.js";
import { groups, programs } from "../programs/index.js";
import { systems } from "../programs/systems.js";

export const programsSuite = comparisonSuite({
  name: "programs",
  about: "effect handlers, beside Effect, Effekt and plain JavaScript",
  programs,
  systems,
  groups,
  speedUps: [
    ["effect", "effekt", "plain"].map((peer) => ["compiled", peer]),
    [
      ["generator", "effect"],
      ["flatmap", "effekt"],
    ],
  ],
  chart: {
    title: "Speed-up of compiled eff-vm",
    own: "compiled",
    peers: ["effect", "effekt"],
    groups: ["standard", "applications"],
  },
});
