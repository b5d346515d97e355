// Compares the library with the reference semantics on random programs. For a longer search:
//   MODEL_SEED=7 MODEL_RUNS=100000 npx mocha --timeout 0 spec/model/model.spec.js
import { expect } from "chai";
import * as library from "eff-vm";
import fc from "fast-check";
import { traceOf } from "./interpreter.js";
import { programs } from "./programs.js";
import { referenceApi, TOO_LARGE } from "./reference.js";

const seed = Number(process.env.MODEL_SEED ?? 1);
const numRuns = Number(process.env.MODEL_RUNS ?? 4000);

const each = (items, describe) => items.flatMap(describe);
const WAYS_OUT = ["return", "exception", "abort", "discard"];
const PRIMITIVES = ["abort", "control", "control0", "locally", "liftH", "get", "set"];

/** What the reference has to report at least once, or the comparison says nothing about that rule. */
const RULES = [
  ...each(PRIMITIVES, (name) => [
    `${name} in tail position`,
    `${name} in non-tail position`,
    `${name} from another clause`,
    `${name} of an ended clause`,
    name === "locally" ? "locally under another handler" : `${name} away from its handler`,
  ]),
  "liftH under another handler",
  ...each(["resume", "continueWith", "throw", "discard"], (name) => [
    `${name} of a used continuation`,
    `${name} inside itself`,
    `${name} in another run`,
  ]),
  ...each(
    ["prompt", "mask", "clause", "locally", "liftH", "catch", "ensure", "bracket", "finalizer", "discard"],
    (frame) => `resumed ${frame} frame`,
  ),
  "resumed a deep stack",
  ...each(["prompt", "mask", "clause"], (frame) => `send passes a ${frame} of its effect`),
  "unhandled send",
  ...each(WAYS_OUT, (way) => [
    `ensure left by ${way}`,
    `bracket left by ${way}`,
    `send from a finalizer on ${way}`,
    `finalizer's exception replaces ${way}`,
    `finalizer's abort replaces ${way}`,
  ]),
  "abort passes a copy of its prompt",
  "unwinding lost its target",
  "resumption into a released bracket",
  "use returns after the release",
  "discard skips a released bracket",
];

describe("the library against the reference semantics", () => {
  it("gives the same results, errors and side effects, by flatMap and by replayed generators", () => {
    const reached = new Set();
    const reference = referenceApi((rule) => reached.add(rule));
    const agrees = (program) => {
      const expected = traceOf(program, reference, "flatMap");
      fc.pre(!reached.delete(TOO_LARGE));
      for (const form of ["flatMap", "gen"]) expect(traceOf(program, library, form), form).to.eql(expected);
    };
    fc.assert(fc.property(programs, agrees), { seed, numRuns });
    expect(RULES.filter((rule) => !reached.has(rule)).join("; "), "rules never reached").to.equal("");
  });
});
