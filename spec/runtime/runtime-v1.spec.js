import { assert } from "chai";
import { BareYieldError, fn, gen, run } from "eff-vm";
import * as runtime from "eff-vm/runtime/v1";
import { readFileSync } from "node:fs";
import { Amb, bothWays, journal, seq, Stop, stoppable, throwing } from "../support/programs.js";
import { native, saved } from "./emitted-v1-using.js";
import { careless, depth, describe as describeObject, guarded, total } from "./emitted-v1.js";
import tossed, { Coin } from "./emitted-v1-marks.js";

describe("code emitted for eff-vm/runtime/v1", () => {
  const choice = Amb.flip().map((heads) => (heads ? 1 : 2));

  it("calls every export", () => {
    const files = ["emitted-v1.js", "emitted-v1-using.js", "emitted-v1-marks.js"];
    const code = files.map((file) => readFileSync(new URL(file, import.meta.url), "utf8")).join();
    assert.deepEqual(
      Object.keys(runtime).filter((name) => !code.includes(`$${name}(`) && !code.includes(`$vm.${name}(`)),
      [],
    );
  });

  it("still marks methods and exported generators", () => {
    const bodies = [gen(() => new Coin().twice(Amb.flip())), fn(tossed)(Amb.flip())];
    assert.deepEqual(
      bodies.map((body) => run(bothWays(body))),
      [
        [6, 3, 3, 0],
        [3, 0],
      ],
    );
    assert.deepEqual([...tossed([1, 2])], [1, 2]);
  });

  it("still runs its boxes, loops and patterns", () => {
    assert.deepEqual(run(bothWays(total(choice, [0], [0, 10, 0, 0], []))), [14, 15, 15, 16]);
    assert.deepEqual(run(bothWays(describeObject(choice, { 1: "a", 2: "b" }))), [
      "a,21",
      "a,22",
      "b,11",
      "b,12",
    ]);
  });

  it("still gets values, exceptions and aborts", () => {
    const { events, note } = journal();
    const outcomes = [choice, seq(choice, throwing("it")), Stop.stop("stopped")].map((body) =>
      run(bothWays(stoppable(guarded(body, note)))),
    );
    assert.deepEqual(outcomes, [[1, 2], ["caught it", "caught it"], ["stopped"]]);
    assert.lengthOf(events, 5);
  });

  it("still disposes, names a missing method, and runs what it could not compile", () => {
    let closed = 0;
    const open = (save) => () => ({ save, [Symbol.dispose]: () => closed++ });
    assert.deepEqual(run(bothWays(saved(choice, open(String)))), ["1", "2"]);
    assert.throws(() => run(bothWays(saved(choice, open()))), "file.save is not a function");
    assert.deepEqual([closed, run(native)], [3, 1]);
  });

  it("still recurses deeply", () => assert.equal(run(depth(50_000)), 50_000));

  it("still reports a bare yield", () => assert.throws(() => run(careless), BareYieldError));
});
