import { expect } from "chai";
import {
  bracket,
  Cut,
  ensure,
  execState,
  input,
  lazy,
  many,
  NonDet,
  once,
  pure,
  run,
  runCut,
  runInputList,
  runNonDetAll,
  runNonDetFair,
  searchResults,
  some,
  state,
} from "eff-vm";
import { Amb, both, bothWays, journal, seq } from "../support/programs.js";

const all = (body) => run(runNonDetAll(body));
const digit = NonDet.choose([1, 2, 3]);
const from = (n) => NonDet.choose([true, false]).flatMap((stop) => (stop ? pure(n) : from(n + 1)));
describe("Cut and once", () => {
  it("drops the choices before a cut, and none after it or outside runCut", () => {
    const body = digit.flatMap((n) => (n === 2 ? seq(Cut.cut(), NonDet.choose([20, 21])) : pure(n)));
    expect(all(seq(NonDet.choose([0, 0]), runCut(body)))).to.eql([1, 20, 21, 1, 20, 21]);
  });
  it("cuts and fails", () => {
    expect(all(NonDet.oneOf(runCut(NonDet.oneOf(pure(1), Cut.fail(), pure(2))), pure(3)))).to.eql([1, 3]);
  });
  it("gives the first result of an endless search", () => {
    expect(all(once(from(0).flatMap((n) => NonDet.guard(n > 4).map(() => n))))).to.eql([5]);
  });
  it("lets a State around it backtrack", () => {
    const S = state("S");
    expect(
      all(
        execState(
          S,
          0,
          once(
            digit.flatMap((n) =>
              seq(
                S.modify((s) => s + n),
                NonDet.guard(n === 3),
              ),
            ),
          ),
        ),
      ),
    ).to.eql([3]);
  });
  it("gives one result under the fair handler, and finalizes the rivals", () => {
    const { events, note } = journal();
    expect(
      run(
        runNonDetFair(
          once(
            digit.flatMap((n) =>
              ensure(
                digit.map((m) => [n, m]),
                note(n),
              ),
            ),
          ),
        ),
      ),
    ).to.eql([[1, 1]]);
    expect(events).to.eql([1, 2, 3]);
  });
  it("finalizes a choice that the handler outside discards", () => {
    const { events, note } = journal();
    expect(
      run(runNonDetFair(NonDet.oneOf(runCut(ensure(digit, note("left"))), pure(0)), { limit: 1 })),
    ).to.eql([0]);
    expect(events).to.eql(["left"]);
  });
  it("does not enter a bracket for a dropped alternative", () => {
    const { events, note } = journal();
    expect(
      all(
        once(
          bracket(
            pure(),
            () => digit,
            () => note("released"),
          ),
        ),
      ),
    ).to.eql([1]);
    expect(events).to.eql(["released"]);
  });
  it("chooses afresh in each branch of another effect", () => {
    expect(run(bothWays(runNonDetAll(once(both(Amb.flip(), digit)))))).to.eql([[[true, 1]], [[false, 1]]]);
  });
});

describe("many and some", () => {
  const In = input("In");
  const item = In.read().flatMap(({ done, value }) => (done ? NonDet.empty() : pure(value)));
  it("give the longest first", () => {
    expect(all(runInputList(In, "ab", many(item)))).to.eql([["a", "b"], ["a"], []]);
    expect(all(runInputList(In, "ab", some(item)))).to.eql([["a", "b"], ["a"]]);
    expect(all(runInputList(In, "", some(item)))).to.eql([]);
  });
});

describe("lazy and fair search", () => {
  const leftForEver = () => NonDet.oneOf(lazy(leftForEver), pure("found"));
  it("runs only as far as it is read", () => {
    const { events, note } = journal();
    const [a, b] = searchResults(from(0).flatMap((n) => note(n).map(() => n)));
    expect([a, b]).to.eql([0, 1]);
    expect(events).to.eql([0, 1]);
  });
  it("finds results beside an endless branch", () => {
    expect(run(runNonDetFair(leftForEver(), { limit: 2 }))).to.eql(["found", "found"]);
    expect(searchResults(leftForEver(), { fair: true }).next().value).to.equal("found");
  });
  it("finalizes waiting branches when the reader leaves", () => {
    const { events, note } = journal();
    const [first] = searchResults(NonDet.oneOf(ensure(digit, note("left")), pure(0)), { fair: true });
    expect([first, events]).to.eql([0, ["left"]]);
  });
  it("keeps a queue for each branch of another effect", () => {
    expect(run(bothWays(runNonDetFair(NonDet.oneOf(digit, Amb.flip()))))).to.eql([
      [true, 1, 2, 3],
      [false, 1, 2, 3],
    ]);
  });
});
