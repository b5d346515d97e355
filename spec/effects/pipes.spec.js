import { expect } from "chai";
import {
  connect,
  coroutine,
  ensure,
  feed,
  input,
  NonDet,
  output,
  pure,
  run,
  runInputCallback,
  runInputList,
  runNonDetAll,
  runOutputCallback,
  runOutputList,
  tryCatch,
} from "eff-vm";
import { both, journal, seq, Stop, stoppable, throwing } from "../support/programs.js";

const Co = coroutine("Co");
const In = input("In");
const Out = output("Out");
const count = (n) => Co.yield(n).flatMap(() => count(n + 1));
const next = In.read().map(({ value }) => value);
describe("feed", () => {
  it("answers the yields in order", () => {
    expect(run(feed(Co, [1, 2, 3], both(Co.yield("a"), Co.yield("b"))))).to.eql({
      done: true,
      value: [1, 2],
      output: ["a", "b"],
    });
  });
  it("discards the coroutine when the inputs run out", () => {
    const { events, note } = journal();
    expect(run(feed(Co, [0], ensure(count(0), note("closed"))))).to.eql({ done: false, output: [0, 1] });
    expect(events).to.eql(["closed"]);
  });
  it("gives each branch the same inputs", () => {
    expect(run(runNonDetAll(feed(Co, [7], NonDet.choose([1, 2]).flatMap(Co.yield))))).to.eql(
      [1, 2].map((n) => ({ done: true, value: 7, output: [n] })),
    );
  });
});

describe("connect", () => {
  it("ends the input when the producer ends", () => {
    expect(run(connect(Co, In, Co.yield(1), both(In.read(), In.read())))).to.eql([
      { done: false, value: 1 },
      { done: true, value: undefined },
    ]);
  });
  it("finalizes the producer however the consumer leaves", () => {
    const { events, note } = journal();
    for (const last of [pure(), Stop.stop(), throwing("no")])
      run(stoppable(tryCatch(connect(Co, In, ensure(count(0), note("closed")), seq(next, last)), pure)));
    expect(events).to.eql(["closed", "closed", "closed"]);
  });
  it("copies the producer for a choice outside, and shares it for one inside", () => {
    const consumer = seq(next, NonDet.choose([0, 0]), next);
    expect(run(runNonDetAll(connect(Co, In, count(0), consumer)))).to.eql([1, 1]);
    expect(run(connect(Co, In, count(0), runNonDetAll(consumer)))).to.eql([1, 2]);
  });
  it("chains stages", () => {
    const double = () => next.flatMap((n) => Co.yield(n * 2)).flatMap(double);
    expect(run(connect(Co, In, connect(Co, In, count(1), double()), both(next, next)))).to.eql([2, 4]);
  });
  it("passes 1,000,000 items without growing the stack", function () {
    this.timeout(60_000);
    const skip = (n) => (n === 0 ? next : next.flatMap(() => skip(n - 1)));
    expect(run(connect(Co, In, count(0), skip(1e6)), { maxDepth: 1000 })).to.equal(1e6);
  });
});

describe("Input and Output", () => {
  const echo = seq(NonDet.choose([0, 0]), next).flatMap(Out.write);
  it("keep lists for each branch", () => {
    expect(
      run(runNonDetAll(runInputList(In, "ab", runOutputList(Out, echo)))).map((result) => result.output),
    ).to.eql([["a"], ["a"]]);
    expect(run(runInputList(In, "ab", runOutputList(Out, runNonDetAll(echo)))).output).to.eql(["a", "b"]);
  });
  it("call back as they go", () => {
    const items = ["a", "b"].values();
    const written = [];
    run(
      runNonDetAll(
        runInputCallback(
          In,
          () => items.next(),
          runOutputCallback(Out, (item) => written.push(item), echo),
        ),
      ),
    );
    expect(written).to.eql(["a", "b"]);
  });
});
