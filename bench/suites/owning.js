import { comparisonSuite } from "../harness/comparison.js";

export const owningSuite = comparisonSuite({
  name: "owning",
  about: "searches with an owned state, beside plain JavaScript that clones it by hand",
  programs: [
    {
      name: "machine",
      small: [5, 7_584],
      quick: [13, 3_522_347],
      medium: [16, 33_959_209],
      large: [18, 139_903_490],
    },
    {
      name: "ledger",
      small: [5, 4_801],
      quick: [13, 1_352_867],
      medium: [16, 10_910_209],
      large: [18, 44_161_308],
    },
  ],
  systems: [
    {
      name: "compiled",
      folder: "generator",
      nodeFlags: ["--import", "eff-vm/register"],
      compiled: true,
      note: "`Store.own` under `runNonDetAll`, with `--import eff-vm/register`.",
    },
    {
      name: "plain",
      folder: "plain",
      note: "A recursive search that calls a hand-written `clone` for each branch.",
    },
  ],
  speedUps: [[["compiled", "plain"]]],
});
