import { expect } from "chai";
import { execFileSync } from "node:child_process";

const HANDLERS = {
  runNonDetAll: "run(runNonDetAll(loop))[0]",
  runNonDetFirst: "run(runNonDetFirst(loop)).value",
  runNonDetFair: "run(runNonDetFair(loop))[0]",
  searchResults: "searchResults(loop).next().value",
  "a fair searchResults": "searchResults(loop, { fair: true }).next().value",
  "a search that a choice outside still holds":
    "run(runNonDetFirst(runNonDetFirst(after(once(coin), after(mask(NonDet, coin), loop))))).value.value",
};

const STEPS = [
  "once(coin)",
  "runCut(after(coin, Cut.cut()))",
  "once(after(once(coin), coin))",
  "once(after(coin, coin).flatMap((n) => NonDet.guard(n === 2)))",
  "NonDet.oneOf(once(after(coin, NonDet.empty())), once(coin))",
  "intercept(NonDet, once(coin), { choose: (_h, items) => NonDet.choose(items) })",
  "evalState(Count, 0, runStore(once(coin)))",
];

/** One loop takes every step in each turn, so that a single step that keeps its choice shows. */
function bytesPerTurn(search) {
  const program = `
    import { Cut, evalState, intercept, lazy, mask, NonDet, once, pure, run, runCut, runStore, state } from "eff-vm";
    import { runNonDetAll, runNonDetFair, runNonDetFirst, searchResults } from "eff-vm";
    const [Count, coin, TURNS] = [state("Count"), NonDet.choose([1, 2]), 2000];
    const after = (first, second) => first.flatMap(() => second);
    const turn = [${STEPS}].reduce(after);
    const repeat = (n) => (n === 0 ? pure() : turn.flatMap(() => repeat(n - 1)));
    const heap = lazy(() => (gc(), pure(process.memoryUsage().heapUsed)));
    const loop = after(repeat(1000), heap).flatMap((old) => after(repeat(TURNS), heap).map((now) => (now - old) / TURNS));
    console.log(${search});`;
  const node = process.versions.bun ? "node" : process.execPath;
  return parseFloat(
    execFileSync(node, ["--expose-gc", "--input-type=module", "--eval", program], { encoding: "utf8" }),
  );
}

describe("the space of a loop of once and runCut", () => {
  // A choice that is kept takes 2,000 bytes, and the optimiser's code accounts for up to 200 a turn.
  for (const [name, search] of Object.entries(HANDLERS))
    it(`does not grow under ${name}`, () => expect(bytesPerTurn(search)).to.be.below(500)).timeout(30_000);
});
