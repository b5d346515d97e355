import { expect } from "chai";
import {
  ensure,
  error,
  handle,
  NonDet,
  pure,
  recover,
  run,
  runError,
  runNonDetAll,
  runState,
  state,
  tryCatch,
} from "eff-vm";
import { answering, Ask, journal, Op, seq, throwing } from "../support/programs.js";

const Fail = error("Fail").of();
const outcome = (body) => run(runError(Fail, body));
const ok = (value) => ({ ok: true, value });
const failed = (error) => ({ ok: false, error });
const report = (error) => pure(`caught ${error}`);

describe("Error", () => {
  it("gives a Result", () => {
    expect(outcome(pure(1))).to.eql(ok(1));
    expect(outcome(seq(Fail.throw("x"), pure(1)))).to.eql(failed("x"));
    expect(outcome(Fail.throw(undefined))).to.eql(failed(undefined));
  });

  it("catches in the body of catch alone", () => {
    expect(outcome(Fail.catch(Fail.throw("x"), report))).to.eql(ok("caught x"));
    expect(outcome(Fail.catch(pure(failed("data")), report))).to.eql(ok(failed("data")));
    expect(outcome(Fail.catch(pure("x"), report).flatMap(Fail.throw))).to.eql(failed("x"));
  });

  it("sends a throw in onError to the next catch out", () => {
    const inner = Fail.catch(Fail.throw("a"), (error) => Fail.throw(`${error}b`));
    expect(outcome(inner)).to.eql(failed("ab"));
    expect(outcome(Fail.catch(inner, report))).to.eql(ok("caught ab"));
  });

  it("runs onError after the body's finalizers, with the handlers of the catch", () => {
    const { events, note } = journal();
    const body = answering("body", ensure(Fail.throw("x"), note("finalizer")));
    outcome(
      answering(
        "catch site",
        Fail.catch(body, () => Ask.ask().flatMap(note)),
      ),
    );
    expect(events).to.eql(["finalizer", "catch site"]);
  });

  it("is apart from JavaScript exceptions and from other Error effects", () => {
    const Other = error("Other");
    expect(outcome(tryCatch(Fail.throw("x"), report))).to.eql(failed("x"));
    expect(() => outcome(Fail.catch(throwing(new Error("js")), report))).to.throw("js");
    expect(outcome(runError(Other, Other.catch(Fail.throw("x"), report)))).to.eql(failed("x"));
  });

  it("does not roll state back, in either order", () => {
    const Count = state("Count");
    const m = Fail.catch(seq(Count.put(1), Fail.throw("x")), () => Count.get());
    expect(outcome(runState(Count, 0, m))).to.eql(ok({ value: 1, state: 1 }));
    expect(run(runState(Count, 0, runError(Fail, m)))).to.eql({ value: ok(1), state: 1 });
  });

  it("copies a catch for each choice inside it, in either order", () => {
    const m = Fail.catch(
      NonDet.choose([1, 2, 3]).flatMap((n) => (n === 2 ? pure(n) : Fail.throw(n))),
      report,
    );
    expect(outcome(runNonDetAll(m))).to.eql(ok(["caught 1", 2, "caught 3"]));
    expect(run(runNonDetAll(runError(Fail, m)))).to.eql(["caught 1", 2, "caught 3"].map(ok));
  });

  it("does not catch a throw in an outer clause unless that uses locally", () => {
    const serve = (op) => outcome(handle(Op, Fail.catch(Op.op(), report), { op }));
    expect(serve(() => Fail.throw("x"))).to.eql(failed("x"));
    expect(serve((h) => h.locally(Fail.throw("x")))).to.eql(ok("caught x"));
  });

  it("recover needs no other handler, and its onError throws outwards", () => {
    expect(run(recover(Fail, Fail.throw("x"), report))).to.equal("caught x");
    expect(run(recover(Fail, pure(1), report))).to.equal(1);
    expect(outcome(recover(Fail, Fail.throw("x"), (error) => Fail.throw(`${error}!`)))).to.eql(failed("x!"));
  });

  it("lets a user reinterpret catch as a transaction", () => {
    const Count = state("Count");
    const transactional = (body) =>
      handle(Fail, body, (value) => pure(ok(value)), {
        throw: (h, error) => h.abort(failed(error)),
        catch: (h, inner, onError) =>
          h.locally(
            Count.get().flatMap((saved) =>
              transactional(inner).flatMap((result) =>
                result.ok ? pure(result.value) : seq(Count.put(saved), onError(result.error)),
              ),
            ),
          ),
      });
    const m = seq(
      Count.put(1),
      Fail.catch(seq(Count.put(2), Fail.throw("x")), () => Count.get()),
    );
    expect(run(transactional(runState(Count, 0, m)))).to.eql(ok({ value: 1, state: 1 }));
  });
});
