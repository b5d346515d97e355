import { expect } from "chai";
import {
  catchIf,
  ensure,
  error,
  fromExceptions,
  mapError,
  NonDet,
  pure,
  recoverEach,
  run,
  runError,
  runNonDetAll,
  toExceptions,
} from "eff-vm";
import { journal, throwing } from "../support/programs.js";

const A = error("A");
const B = error("B");
const failEither = NonDet.choose([1, 2]).flatMap((n) => A.throw(n));
const failed = (x) => ({ ok: false, error: x });
describe("more ways to handle Error", () => {
  it("maps errors", () => {
    expect(run(runNonDetAll(runError(B, mapError(A, B, String, failEither))))).to.eql([
      failed("1"),
      failed("2"),
    ]);
    expect(
      run(
        runError(
          A,
          mapError(A, A, (n) => -n, runNonDetAll(failEither)),
        ),
      ),
    ).to.eql(failed(-1));
  });
  it("catches by predicate", () => {
    expect(
      run(
        runNonDetAll(
          runError(
            A,
            catchIf(A, (n) => n === 2, failEither, pure),
          ),
        ),
      ),
    ).to.eql([failed(1), { ok: true, value: 2 }]);
  });
  it("lets no catcher of recoverEach catch another's throw", () => {
    const swapped = (body) =>
      run(runError(A, runError(B, recoverEach([A, B], body, [(x) => B.throw(x), (x) => A.throw(x)]))));
    expect(swapped(A.throw(1))).to.eql({ ok: true, value: failed(1) });
    expect(swapped(B.throw(2))).to.eql(failed(2));
    expect(run(runNonDetAll(recoverEach([A, B], failEither, [pure, pure])))).to.eql([1, 2]);
  });
  it("converts to and from exceptions, running finalizers", () => {
    const { events, note } = journal();
    expect(
      run(
        runError(
          A,
          fromExceptions(A, (x) => x + 1, ensure(throwing(1), note("from"))),
        ),
      ),
    ).to.eql(failed(2));
    expect(() => run(toExceptions(A, (x) => new RangeError(x), ensure(A.throw("far"), note("to"))))).to.throw(
      RangeError,
      "far",
    );
    expect(events).to.eql(["from", "to"]);
  });
});

describe("recorded sites", () => {
  const Traced = error("Traced", { recordSites: true });
  // The throws are not tail calls, whose callers JavaScriptCore drops from the stack.
  function firstThrower() {
    return Traced.throw("first").map(String);
  }
  function secondThrower() {
    return Traced.throw("second").map(String);
  }
  const siteOf = (body) => run(runError(Traced, body)).site.split("\n")[0];
  it("survive a rethrow", () => {
    for (const body of [
      firstThrower(),
      Traced.catch(firstThrower(), (x) => Traced.throw(x)),
      catchIf(Traced, () => false, firstThrower(), pure),
      mapError(Traced, Traced, () => 1, firstThrower()),
      recoverEach([Traced], firstThrower(), [(x) => Traced.throw(x)]),
    ])
      expect(siteOf(body)).to.include("firstThrower");
  });
  it("are new for a new error", () => {
    expect(siteOf(Traced.catch(firstThrower(), secondThrower))).to.include("secondThrower");
  });
  it("allow a long loop of retries", () => {
    const retry = (n) => (n === 0 ? pure("done") : Traced.catch(Traced.throw(n, "here"), () => retry(n - 1)));
    expect(run(runError(Traced, retry(50_000)))).to.eql({ ok: true, value: "done" });
  });
});
