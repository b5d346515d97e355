import { expect } from "chai";
import { context, EmptyContextError, NonDet, run, runContext, runNonDetAll } from "eff-vm";
import { both, seq, Stop, stoppable } from "../support/programs.js";

const Env = context("Env");
const inside = (...steps) => run(runContext(Env, seq(...steps)));
const found = (value) => ({ ok: true, value });
describe("Context", () => {
  it("finds the nearest binding, and the outer one after a pop", () => {
    expect(
      inside(
        Env.push(),
        Env.define("x", 1),
        Env.push(),
        Env.define("x", 2),
        both(Env.find("x"), seq(Env.pop(), Env.find("x"))),
      ),
    ).to.eql([found(2), found(1)]);
  });
  it("lists frames top first, with their data and own bindings", () => {
    const frames = inside(
      Env.push("outer"),
      Env.load({ a: 1 }),
      Env.withFrame(
        "inner",
        seq(
          Env.load([
            ["b", 2],
            ["a", 3],
            ["b", 4],
          ]),
          Env.frames(),
        ),
      ),
    );
    expect(frames.map(({ data, bindings }) => [data, ...bindings])).to.eql([
      ["inner", ["b", 4], ["a", 3]],
      ["outer", ["a", 1]],
    ]);
  });
  it("changes the top frame", () => {
    expect(
      inside(
        Env.push(1),
        Env.define("x", 1),
        Env.modifyTop(({ data }) => ({ data: data + 1, bindings: new Map([["y", 2]]) })),
        both(Env.find("x"), Env.pop()),
      ),
    ).to.eql([{ ok: false }, { data: 2, bindings: new Map([["y", 2]]) }]);
  });
  it("removes the frame of withFrame after an abort", () => {
    expect(inside(stoppable(Env.withFrame(0, Stop.stop())), Env.frames())).to.eql([]);
  });
  it("treats __proto__ as any other name", () => {
    expect(
      inside(
        Env.push(),
        both(Env.find("__proto__"), seq(Env.load({ ["__proto__"]: 1 }), Env.find("__proto__"))),
      ),
    ).to.eql([{ ok: false }, found(1)]);
  });
  it("gives each branch its own frame", () => {
    const body = Env.withFrame(
      0,
      NonDet.choose(["a", "b"]).flatMap((name) => seq(Env.define(name, 1), Env.find("a"))),
    );
    expect(inside(runNonDetAll(body))).to.eql([found(1), { ok: false }]);
    expect(run(runNonDetAll(runContext(Env, body)))).to.eql([found(1), { ok: false }]);
  });
  it("says when there is no frame", () => {
    for (const step of [Env.pop(), Env.define("x", 1), Env.withFrame(0, Env.pop())])
      expect(() => inside(step)).to.throw(EmptyContextError);
  });
  it("does not pile up the old values of a name", () => {
    const loop = (n) =>
      n === 0 ? Env.find("x") : seq(Env.define("x", n), Env.frames()).flatMap(() => loop(n - 1));
    expect(inside(Env.push(), loop(50_000))).to.eql(found(1));
  });
});
