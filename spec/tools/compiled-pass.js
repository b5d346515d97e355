// Only the compiled pass of `npm test` loads this file. It fails if that pass is not compiled.
import { expect } from "chai";
import { gen, run } from "eff-vm";
import { Amb, bothWays } from "../support/programs.js";
import { importedFlip } from "./imported-flip.js";

describe("the compiled pass", () => {
  it("compiles the specs", () => {
    const flip = gen(function* () {
      return [yield* Amb.flip()].join();
    });
    expect(run(bothWays(flip))).to.deep.equal(["true", "false"]);
  });

  it("compiles what they import", () => {
    expect(run(bothWays(importedFlip))).to.deep.equal(["true", "false"]);
  });
});
