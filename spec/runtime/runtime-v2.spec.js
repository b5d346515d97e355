import { assert } from "chai";
import { fn, forEach, gen, pure, run, runNonDetAll } from "eff-vm";
import * as v1 from "eff-vm/runtime/v1";
import * as v2 from "eff-vm/runtime/v2";
import { readFileSync } from "node:fs";
import { Amb, bothWays } from "../support/programs.js";
import { depth } from "./emitted-v1.js";
import { warningsOf } from "../mistakes/support.js";
import { careless, failing } from "./emitted-v2-warnings.js";
import { doubled, Pause, pausing } from "./emitted-v2-slices.js";
import { Count, counting } from "./emitted-v2-once.js";
import { asking, triangle } from "./emitted-v2-callees.js";
import { calling, serve, sumTo, Tool } from "./emitted-v2.js";
import tossed, { Coin } from "./emitted-v2-marks.js";
import { scaling, Sum } from "./emitted-v2-members.js";
import { failAfter } from "./emitted-v2-raising.js";
import { tally } from "./emitted-v2-debug.js";
import { one, passing, repeating } from "./emitted-v2-passed.js";

describe("code emitted for eff-vm/runtime/v2", () => {
  it("has all of v1, and uses every export besides", () => {
    const code = [
      "",
      "-warnings",
      "-slices",
      "-once",
      "-callees",
      "-marks",
      "-passed",
      "-members",
      "-raising",
      "-debug",
    ]
      .map((name) => readFileSync(new URL(`emitted-v2${name}.js`, import.meta.url), "utf8"))
      .join();
    assert.include({ ...v2 }, { ...v1 });
    assert.deepEqual(
      Object.keys(v2).filter(
        (name) => !(name in v1) && !code.includes(`$${name}`) && !code.includes(`$vm.${name}`),
      ),
      [],
    );
  });

  it("still passes an exception through saved frames", () => {
    const log = [];
    const failure = Amb.flip().map(() => new RangeError("failed"));
    assert.throws(() => run(bothWays(failAfter(failure, log, 3))), RangeError);
    assert.deepEqual(log, [1, 2, 3]);
  });

  it("still runs code for a debugger", () => {
    const choice = Amb.flip().map((heads) => (heads ? 1 : 2));
    assert.deepEqual(run(bothWays(tally.call({ start: 100 }, choice))), [111, 121, 112, 122]);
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

  it("still calls fields, copies of methods and clauses that are generators", () => {
    const body = gen(() => new Sum().all("a", "b"));
    const factor = Amb.flip().map((heads) => (heads ? 1 : 10));
    assert.deepEqual(run(bothWays(scaling(body, factor))), [104, 140]);
  });

  it("still calls functions and clauses directly", () => {
    const bodies = [
      sumTo(3),
      Tool.stop("stopped"),
      Tool.twice(),
      Tool.once(),
      Tool.within(sumTo(1)),
      Tool.pass(),
    ];
    assert.deepEqual(
      bodies.map((body) => run(serve(body, pure("other")))),
      [12, "stopped", [1, 2], "shallow", 2, "other"],
    );
  });

  it("still resumes slices, and hands continuations out", () => {
    assert.deepEqual(run(pausing(doubled(2))), [
      [2, 3],
      [3, 4],
    ]);
    const { value, resume } = run(pausing(Pause.handOut("out")));
    assert.deepEqual([value, run(resume("in"))], ["out", "in"]);
  });

  it("still runs bodies that resume once", () => {
    const ones = Array(500).fill(1);
    for (const send of [Count.mapped, Count.added])
      assert.equal(run(counting(forEach(ones, (n) => send(n)).map(() => 0))), 500);
  });

  it("still calls the functions and operations that it knows", () => {
    assert.equal(run(triangle(5000)), 12_502_500);
    assert.deepEqual([run(asking.directly), run(asking.indirectly)], [6, 10]);
  });

  it("still warns, and leaves a trail", () => {
    const printed = warningsOf(() => assert.deepEqual(run(runNonDetAll(careless())), [1, 2]));
    assert.match(printed.join("\n"), /Eff\(pure\(1\)\)[^]*calls this function\*[^]*did to xs/);
    const error = assert.throws(() => run(failing()), "second");
    assert.match(error.stack, /through failing[^]*in place of Error: first/);
  });

  it("still warns of a passed object, and of a generator object that is run twice", () => {
    const printed = warningsOf(() => {
      assert.deepEqual(run(runNonDetAll(passing())), [1, 2]);
      assert.equal(run(repeating(one())), 2);
    });
    assert.match(printed.join("\n"), /made here[^]*passing\.js:6:22[^]*generator one to yield\* twice/);
  });

  it("still calls anything else, code for v1 included", () => {
    assert.deepEqual(run(calling({ method: depth })), [run(depth(1)), 2]);
  });
});
