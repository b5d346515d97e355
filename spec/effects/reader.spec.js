import { expect } from "chai";
import { ensure, handle, interpret, pure, reader, run, runReader, tryCatch } from "eff-vm";
import { Amb, both, bothWays, captured, journal, Op, seq, throwing } from "../support/programs.js";

const Env = reader("Env").of();
const deeper = (name, body) => Env.local((path) => `${path}/${name}`, body);
const inRoot = (body) => run(runReader(Env, "root", body));

describe("Reader", () => {
  it("gives the environment or a view of it", () => {
    expect(
      inRoot(
        both(
          Env.ask(),
          Env.asks((path) => path.length),
        ),
      ),
    ).to.eql(["root", 4]);
  });

  it("changes it for the body of local alone, outermost first", () => {
    expect(inRoot(both(deeper("a", both(deeper("b", Env.ask()), Env.ask())), Env.ask()))).to.eql([
      ["root/a/b", "root/a"],
      "root",
    ]);
  });

  it("restores it after an exception, and finalizers see that of their site", () => {
    const { events, note } = journal();
    const failing = deeper("a", ensure(deeper("b", throwing("x")), Env.ask().flatMap(note)));
    expect(inRoot(tryCatch(failing, () => Env.ask()))).to.equal("root");
    expect(events).to.eql(["root/a"]);
  });

  it("runs the body of local with the send site's handlers", () => {
    expect(inRoot(bothWays(deeper("a", seq(Amb.flip(), Env.ask()))))).to.eql(["root/a", "root/a"]);
  });

  it("does not reach into an outer clause unless that uses locally", () => {
    expect(
      inRoot(handle(Op, deeper("a", Op.op()), { op: (h) => both(Env.ask(), h.locally(Env.ask())) })),
    ).to.eql(["root", "root/a"]);
  });

  it("carries a local in a continuation, and takes the rest from the resumer", () => {
    const k = inRoot(captured(both(deeper("a", seq(Op.op(), Env.ask())), Env.ask())));
    expect(run(runReader(Env, "new", k()))).to.eql(["root/a", "new"]);
  });

  it("lets a user reinterpret local", () => {
    const frozen = handle(Env, deeper("a", Env.ask()), {
      ask: () => pure("frozen"),
      local: (h, _f, body) => h.locally(body),
    });
    expect(run(frozen)).to.equal("frozen");
    expect(
      run(interpret(Env, deeper("a", Env.ask()), { ask: () => pure(), local: (f) => pure(f("seen")) })),
    ).to.equal("seen/a");
  });
});
