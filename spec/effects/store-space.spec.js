import { expect } from "chai";
import { execFileSync } from "node:child_process";

/** Under a choice that is still open, in a heap that could not hold what `step` makes in all. */
function runsInSmallHeap(step) {
  const program = `
    import { lazy, NonDet, pure, run, runNonDetFirst, runStore, Store } from "eff-vm";
    const loop = (ref, n) => lazy(() => (n === 0 ? pure("done") : (${step}).flatMap(() => loop(ref, n - 1))));
    const body = Store.ref(0).flatMap((ref) => NonDet.choose([1, 2]).flatMap(() => loop(ref, 500_000)));
    console.log(run(runNonDetFirst(runStore(body))).value);`;
  const node = process.versions.bun ? "node" : process.execPath;
  expect(
    execFileSync(node, ["--max-old-space-size=32", "--input-type=module", "--eval", program], {
      encoding: "utf8",
    }),
  ).to.equal("done\n");
}

describe("the space of a Store", () => {
  it("does not grow with the writes to one reference", () =>
    runsInSmallHeap("Store.set(ref, Array(20).fill(n))"));

  it("does not grow with references that are dropped", () =>
    runsInSmallHeap("Store.ref(Array(20).fill(n)).flatMap((made) => Store.set(made, Array(20).fill(n)))"));
});
