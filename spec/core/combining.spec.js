import { expect } from "chai";
import {
  ArgumentError,
  copyEffect,
  error,
  evalState,
  intercept,
  interpret,
  isHandled,
  mask,
  pure,
  reach,
  reader,
  reinterpret,
  rename,
  run,
  runError,
  runReader,
  runWriter,
  state,
  writer,
} from "eff-vm";
import { Amb, answering, Ask, both, bothWays, seq } from "../support/programs.js";

describe("combining handlers", () => {
  const Env = reader("Env");
  const Tagged = copyEffect(Env, "Tagged");
  const plus1 = (body, effect = Env) => effect.local((n) => n + 1, body);

  it("keeps a copy apart, helpers included", () => {
    expect(run(runReader(Env, 1, runReader(Tagged, 2, both(Env.ask(), Tagged.asks(String)))))).to.eql([
      1,
      "2",
    ]);
  });
  it("tags, retags and untags a scoped operation", () => {
    const Other = copyEffect(Env, "Other");
    const m = rename(Other, Env, rename(Tagged, Other, rename(Env, Tagged, plus1(plus1(Env.ask())))));
    expect(run(runReader(Env, 0, m))).to.equal(2);
  });
  it("passes by inner handlers of the target, and keeps them in a scope", () => {
    const body = runReader(Tagged, 100, plus1(both(Env.ask(), Tagged.ask())));
    expect(run(runReader(Tagged, 0, rename(Env, Tagged, body)))).to.eql([1, 100]);
  });
  it("renames catch and listen, under many resumptions", () => {
    const [Fail, Fail2, Log, Log2] = [error("Fail"), error("Fail2"), writer("Log"), writer("Log2")];
    const caught = Fail.catch(Amb.flip().flatMap(Fail.throw), pure);
    expect(run(runError(Fail2, rename(Fail, Fail2, bothWays(caught)))).value).to.eql([true, false]);
    const heard = Log.listen(Amb.flip().flatMap(Log.tell)).map(({ output }) => output);
    expect(run(bothWays(runWriter(Log2, rename(Log, Log2, heard))))).to.eql(
      [true, false].map((b) => ({ value: [b], output: [b] })),
    );
  });
  it("refuses a target that lacks an operation", () => {
    expect(() => rename(Env, Ask, pure())).to.throw(ArgumentError, "local");
  });
  it("reaches the n-th handler", () => {
    const at = (n) => run(answering("c", answering("b", answering("a", reach(Ask, n, Ask.ask())))));
    expect([0, 1, 2].map(at)).to.eql(["a", "b", "c"]);
    expect(() => at(-1)).to.throw(ArgumentError);
  });
  it("intercepts inside a forwarded scope", () => {
    const m = intercept(Env, plus1(Env.ask()), { ask: () => Env.asks((n) => n * 10) });
    expect(run(runReader(Env, 1, m))).to.equal(20);
  });
  it("aborts and captures to the intercept from inside a forwarded scope", () => {
    const body = plus1(plus1(Env.ask())).map((x) => `<${x}>`);
    const by = (ask) => run(runReader(Env, 0, intercept(Env, body, { ask })));
    expect(by((h) => h.abort("out"))).to.equal("out");
    expect(by((h) => h.control((k) => both(k(1), k(2))))).to.eql(["<1>", "<2>"]);
  });
  it("hides the private effects of reinterpret", () => {
    const N = state("N");
    const counting = (hidden) =>
      evalState(
        N,
        0,
        interpret(Ask, hidden, {
          ask: () =>
            seq(
              N.modify((n) => n + 1),
              N.get(),
            ),
        }),
      );
    const body = seq(Ask.ask(), Amb.flip(), both(Ask.ask(), N.get()));
    expect(run(bothWays(evalState(N, "outer", reinterpret(Ask, body, counting))))).to.eql([
      [2, "outer"],
      [2, "outer"],
    ]);
  });
  it("tells whether an effect is handled", () => {
    expect(run(answering(1, both(isHandled(Ask), mask(Ask, isHandled(Ask)))))).to.eql([true, false]);
  });
});
