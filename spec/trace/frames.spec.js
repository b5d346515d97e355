// These need no compiler at run time, so they run on every engine. frame-variables.spec.js has the rest.
import { expect } from "chai";
import { ArgumentError, coroutine, ensure, fn, pure, reader, run, runCoroutine, runReader } from "eff-vm";
import { control, newPrompt, reset, shift } from "eff-vm/control";
import { framesOf } from "eff-vm/trace";
import { captured, captured0, Op, seq } from "../support/programs.js";

const outline = (k) => framesOf(k).map(({ kind, name }) => `${kind} ${name}`);

describe("framesOf", () => {
  it("lists a generator of this file, with its own branch's variables if the file is compiled", () => {
    const makeTally = () =>
      fn(function* tally(total) {
        const add = (n) => (total += n);
        add(yield* Op.op());
        return total;
      });
    const isCompiled = !String(makeTally).includes("yield");
    const k = run(captured(makeTally()(5)));
    expect(run(k(2))).to.equal(7);
    expect(outline(k)).to.deep.equal([isCompiled ? "compiled tally" : "native tally", "prompt Op"]);
    expect(framesOf(k)[0].variables.total).to.equal(isCompiled ? 5 : undefined);
  });

  it("takes the k of every operator, and shows only the prompts that it carries", () => {
    const [p, Lines] = [newPrompt("p"), coroutine("Lines")];
    const guarded = (m) => ensure(m.map(String), pure());
    const steps = ["step map", "step ensure"];
    expect(outline(run(captured0(guarded(Op.op()))))).to.deep.equal(steps);
    expect(outline(run(reset(p, guarded(shift(p, pure)))))).to.deep.equal([...steps, "prompt p"]);
    expect(outline(run(reset(p, guarded(control(p, pure)))))).to.deep.equal(steps);
    expect(outline(run(runCoroutine(Lines, guarded(Lines.yield(1)))).resume)).to.deep.equal(steps);
  });

  it("opens the frames of a resumed control0, and lists each of many resets", () => {
    const first = run(captured0(seq(Op.op(), Op.op().map(String)).map(String).flatMap(pure)));
    expect(outline(run(captured0(ensure(first(), pure()))))).to.deep.equal([
      "step map",
      "step map",
      "step flatMap",
      "step ensure",
    ]);
    const p = newPrompt("p");
    const nested = [1, 2, 3, 4, 5].reduce((body) => reset(p, body), Op.op());
    expect(outline(run(captured0(nested)))).to.deep.equal(Array(5).fill("prompt p"));
  });

  it("invents no frame for a scoped operation", () => {
    const Size = reader("Size");
    expect(
      framesOf(
        run(
          captured0(
            runReader(
              Size,
              1,
              Size.local((n) => n + 1, Op.op()),
            ),
          ),
        ),
      ),
    ).to.deep.equal([
      { kind: "prompt", name: "Size", value: 2 },
      { kind: "prompt", name: "Size", value: 1 },
    ]);
  });

  it("refuses what is no continuation, without calling it", () => {
    let calls = 0;
    for (const wrong of [undefined, {}, pure(1), () => calls++])
      expect(() => framesOf(wrong)).to.throw(ArgumentError, /framesOf.*a continuation/);
    expect(calls).to.equal(0);
  });
});
