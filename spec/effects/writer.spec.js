import { expect } from "chai";
import { foldWriter, forEach, handle, NonDet, pure, run, runNonDetAll, runWriter, writer } from "eff-vm";
import { Op, seq, Stop, stoppable } from "../support/programs.js";

const Log = writer("Log").of();
const tell = (...items) => seq(...items.map((item) => Log.tell(item)));
const logged = (body) => run(runWriter(Log, body));
const suffix = (mark, body) => Log.censor((item) => item + mark, body);

describe("Writer", () => {
  it("gives the items in order, unflattened, in a new array for each run", () => {
    const m = runWriter(Log, seq(tell("a", ["b"], undefined), pure(1)));
    run(m).output.push("meddling");
    expect(run(m)).to.eql({ value: 1, output: ["a", ["b"], undefined] });
    expect(logged(pure(1))).to.eql({ value: 1, output: [] });
  });

  it("takes 200,000 items", () => {
    const items = Array.from({ length: 200_000 }, (_, i) => i);
    expect(logged(Log.listen(forEach(items, (item) => Log.tell(item)))).output.join()).to.equal(items.join());
  });

  it("listens to its body alone, and passes the items on", () => {
    const m = seq(tell("a"), Log.listen(seq(tell("b"), Log.listen(tell("c"))))).flatMap((heard) =>
      tell("d").map(() => heard),
    );
    expect(logged(m)).to.eql({
      value: { value: { value: undefined, output: ["c"] }, output: ["b", "c"] },
      output: ["a", "b", "c", "d"],
    });
  });

  it("censors each item of its body, innermost first", () => {
    expect(logged(seq(suffix("1", seq(tell("a"), suffix("2", tell("b", "c")))), tell("d"))).output).to.eql([
      "a1",
      "b21",
      "c21",
      "d",
    ]);
  });

  it("hears what an inner censor made, and not what an outer one will", () => {
    expect(logged(suffix("!", Log.listen(suffix("?", tell("a")))))).to.eql({
      value: { value: undefined, output: ["a?"] },
      output: ["a?!"],
    });
  });

  it("keeps what was told before an abort out of listen or censor", () => {
    expect(logged(stoppable(suffix("!", Log.listen(seq(tell("a"), Stop.stop("r"))))))).to.eql({
      value: "r",
      output: ["a!"],
    });
  });

  it("copies a listen for each choice inside it", () => {
    const m = Log.listen(seq(tell("a"), NonDet.choose(["b", "c"]).flatMap(tell))).map(({ output }) => output);
    expect(logged(runNonDetAll(m))).to.eql({
      value: [
        ["a", "b"],
        ["a", "c"],
      ],
      output: ["a", "b", "c"],
    });
    expect(run(runNonDetAll(runWriter(Log, m)))).to.eql([
      { value: ["a", "b"], output: ["a", "b"] },
      { value: ["a", "c"], output: ["a", "c"] },
    ]);
  });

  it("does not censor an outer clause unless that uses locally", () => {
    const op = (h) => seq(tell("clause"), h.locally(tell("local")));
    expect(logged(handle(Op, suffix("!", Op.op()), { op })).output).to.eql(["clause", "local!"]);
  });

  it("folds from the left, and listen still gives items", () => {
    const m = seq(tell("a"), Log.listen(suffix("!", tell("b"))));
    expect(run(foldWriter(Log, "0", (total, item) => `(${total} ${item})`, m))).to.eql({
      value: { value: undefined, output: ["b!"] },
      output: "((0 a) b!)",
    });
  });

  it("lets a user reinterpret listen and censor", () => {
    const uncensored = (body) =>
      handle(Log, body, {
        tell: (_h, item) => Log.tell(item),
        listen: (h, inner) => h.locally(runWriter(Log, inner)),
        censor: (h, _f, inner) => h.locally(inner),
      });
    expect(logged(uncensored(seq(suffix("!", tell("a")), Log.listen(tell("private")))))).to.eql({
      value: { value: undefined, output: ["private"] },
      output: ["a"],
    });
  });
});
