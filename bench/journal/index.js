// The cases of the journal suite. Each is the file of its name, which exports a function of n.
import { linear } from "../harness/sections.js";

/** One load from a checkpoint is too short to time. */
export const LOADS = 10_000;

export const growth = [
  {
    name: "with_checkpoints",
    what: `${LOADS.toLocaleString("en")} loads of a compacted dialogue of n turns`,
    from: 10,
    to: 1_000_000,
    ideal: 1,
    answer: (n) => n,
  },
  linear("without_checkpoints", "one load of a dialogue of n turns", 100_000),
];
