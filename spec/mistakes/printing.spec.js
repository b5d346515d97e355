import { expect } from "chai";
import { effect, fn, handle, pure, run } from "eff-vm";
import { inspect } from "node:util";

const Ask = effect("Ask", ["ask"]);

describe("printing", () => {
  const shown = [
    [Ask.ask("name"), 'Eff(Ask.ask("name"))'],
    [pure([1, 2]), "Eff(pure([1, 2]))"],
    [Ask.ask().map(String), "Eff(Ask.ask().map(…))"],
    [fn(function* greet() {})(), "Eff(greet(…))"],
  ];
  for (const [m, text] of shown)
    it(`gives ${text}`, () => expect([`${m}`, "" + m, inspect(m)]).to.eql([text, text, text]));

  it("cuts a long chain short", () => {
    let m = pure(0);
    for (let n = 0; n < 100_000; n++) m = m.map(Number);
    expect(`${m}`).to.equal("Eff(….map(…).map(…).map(…))");
  });
  it("calls nothing of an argument's", () => {
    expect(`${Ask.ask({ toString: () => expect.fail("called") })}`).to.equal("Eff(Ask.ask(…))");
  });
  it("names the operation of a continuation", () => {
    const k = run(handle(Ask, Ask.ask(), { ask: (h) => h.control(pure) }));
    expect([`${k}`, inspect(k)]).to.eql(["Continuation(after Ask.ask)", "Continuation(after Ask.ask)"]);
  });
});
