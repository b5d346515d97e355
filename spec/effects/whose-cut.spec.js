import { expect } from "chai";
import {
  Cut,
  forEach,
  intercept,
  NonDet,
  once,
  pure,
  run,
  runCut,
  runNonDetAll,
  runNonDetFair,
  runNonDetFirst,
} from "eff-vm";
import { inOrder } from "../support/fibers.js";
import { Amb, bothWays } from "../support/programs.js";

describe("a cut under another handler that resumes many times", () => {
  const cutIfHeads = Amb.flip().flatMap((heads) => (heads ? Cut.cut() : pure()));
  const search = NonDet.choose([1, 2]).flatMap((n) => (n === 1 ? inOrder(cutIfHeads, pure(1)) : pure(2)));

  it("prunes only in the branch that made it", () => {
    expect(run(bothWays(runNonDetAll(runCut(search))))).to.eql([[1], [1, 2]]);
    expect(run(bothWays(runNonDetFair(runCut(search))))).to.eql([[1], [1, 2]]);
    expect(run(bothWays(runNonDetAll(intercept(NonDet, runCut(runCut(search)), {}))))).to.eql([[1], [1, 2]]);
    const second = runCut(search).flatMap((n) => inOrder(NonDet.guard(n === 2), pure(n)));
    expect(run(bothWays(runNonDetFirst(second)))).to.eql([{ ok: false }, { ok: true, value: 2 }]);
  });

  it("does not reach back to a branch that parted after runCut had given a result", () => {
    const cutsAtTwo = runCut(
      NonDet.choose([1, 2, 3]).flatMap((n) => (n === 2 ? Cut.cut() : pure()).map(() => n)),
    );
    const body = cutsAtTwo.flatMap((n) => (n === 1 ? Amb.flip() : pure()).map(() => n));
    expect(run(bothWays(runNonDetAll(body)))).to.eql([
      [1, 2],
      [1, 2],
    ]);
  });

  it("lets once find its first result in each branch", () => {
    const body = NonDet.choose([1, 2]).flatMap((n) =>
      (n === 1 ? Amb.flip().flatMap(NonDet.guard) : pure()).map(() => n),
    );
    expect(run(bothWays(runNonDetAll(once(body))))).to.eql([[1], [2]]);
  });

  it("takes no stack in a loop", () => {
    const loop = forEach(Array(5000), () => once(NonDet.choose([0])));
    expect(run(runNonDetAll(loop), { maxDepth: 100 })).to.have.lengthOf(1);
  });
});
