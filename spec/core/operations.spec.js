import { expect } from "chai";
import { ArgumentError, copyEffect, effect, operationsOf, state } from "eff-vm";

describe("operationsOf", () => {
  const makeDoor = () =>
    effect("Door", ["open", "close", "1"], (self) => ({ slam: () => self.open().flatMap(self.close) }));

  it("lists the operations in order, without the helpers", () => {
    expect(operationsOf(makeDoor())).to.deep.equal(["open", "close", "1"]);
    expect(operationsOf(state("Count"))).to.deep.equal(["get", "put"]);
    expect(operationsOf(copyEffect(makeDoor(), "Gate"))).to.deep.equal(["open", "close", "1"]);
    expect(operationsOf(effect("Nothing", []))).to.deep.equal([]);
  });

  it("gives a list of the caller's own", () => {
    const Door = makeDoor();
    operationsOf(Door).reverse().pop();
    expect(operationsOf(Door)).to.deep.equal(["open", "close", "1"]);
  });

  it("refuses what is no effect", () => {
    for (const wrong of [undefined, null, "Door", {}, state, makeDoor().open()]) {
      expect(() => operationsOf(wrong)).to.throw(ArgumentError, /first argument of operationsOf.*an effect/);
    }
  });
});
