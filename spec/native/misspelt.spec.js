import { expect } from "chai";
import { NotAnEffError, run, state } from "eff-vm";
import { compiled, inBody, native } from "../compiler/load.js";

describe("a call after yield* of something that is no function", () => {
  const S = state("S");
  const running = (load, statement) => () => run(load(inBody(statement), { S }));
  const calls = [
    "S.set(1)",
    "S['set'](1)",
    "S.get().mapp(String)",
    "S()",
    "S.set`1`",
    "S.set(1).map(String)",
  ];
  for (const load of [native, compiled]) {
    for (const call of calls)
      it(`says so of ${call}, ${load.name}`, () =>
        expect(running(load, `const x = yield* ${call};`)).to.throw(TypeError, "is not a function"));

    it(`leaves alone the error of a bad new, ${load.name}`, () =>
      expect(running(load, "yield* new S();"))
        .to.throw(TypeError, "is not a constructor")
        .that.is.not.instanceOf(NotAnEffError));
  }
});
