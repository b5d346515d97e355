import { expect } from "chai";
import { all, explore, queue, race, runQueue, sleep, timeout } from "eff-vm/concurrent";

describe("a read in nested races and timeouts", () => {
  const Items = queue("Items");
  const readers = {
    "a race in a timeout": timeout(1, race([Items.read(), sleep(9)])),
    "a race in a race": race([race([Items.read(), sleep(9)]), sleep(1)]),
    "a timeout in a race": race([timeout(5, Items.read()), sleep(1)]),
    "two reads at different depths": race([race([Items.read(), sleep(9)]), Items.read(), sleep(1)]),
  };
  const writer = sleep(1)
    .flatMap(() => Items.write("item"))
    .flatMap(() => Items.write("item"));

  for (const [name, reader] of Object.entries(readers)) {
    it(`loses no item: ${name}`, () => {
      const rest = Items.tryRead().flatMap((first) => Items.tryRead().map((second) => [first, second]));
      const program = runQueue(
        Items,
        {},
        all([reader, writer]).flatMap(([got]) => rest.map((left) => [got, left])),
      );
      const outcomes = [...explore(program, { maxRuns: 3000 })];
      const counts = outcomes.map(({ value }) => JSON.stringify(value).match(/"item"/g).length);
      expect(new Set(counts)).to.deep.equal(new Set([2]));
    });
  }
});
