import { expect } from "chai";
import {
  error,
  evalState,
  execState,
  NonDet,
  pass,
  pure,
  reader,
  run,
  runError,
  runNonDetAll,
  runReader,
  runReaderFrom,
  runState,
  runStateInCell,
  runStateInPart,
  runStateWith,
  runWriter,
  runWriterInState,
  state,
  transaction,
  tryCatch,
  writer,
} from "eff-vm";
import { both, captured, Op, seq, throwing } from "../support/programs.js";

const S = state("S");
const Fail = error("Fail");
const add = (n) => S.modify((s) => s + n);
const addEither = seq(NonDet.choose([1, 2]).flatMap(add), S.get());
describe("more ways to keep State", () => {
  it("reads and updates in one step", () => {
    expect(
      run(
        runState(
          S,
          1,
          S.update((s) => ({ value: `was ${s}`, state: s + 1 })),
        ),
      ),
    ).to.eql({ value: "was 1", state: 2 });
  });
  it("keeps a cell after an exception", () => {
    const cell = { value: 0 };
    expect(() => run(runStateInCell(S, cell, seq(add(5), throwing(new Error("boom")))))).to.throw("boom");
    expect(cell.value).to.equal(5);
  });
  it("never rolls a cell back", () => {
    expect(run(runNonDetAll(runStateInCell(S, { value: 0 }, addEither)))).to.eql([1, 3]);
    expect(run(runStateInCell(S, { value: 0 }, runNonDetAll(addEither)))).to.eql([1, 3]);
  });
  it("runs your own get and put outside the handler", () => {
    const halved = runStateWith(
      S,
      S.gets((s) => s / 2),
      (s) => S.put(s * 2),
      addEither,
    );
    expect(run(runNonDetAll(runState(S, 10, halved)))).to.eql([
      { value: 6, state: 12 },
      { value: 7, state: 14 },
    ]);
  });
  it("changes a part of another State", () => {
    const Whole = state("Whole");
    const lens = { get: ({ x }) => x, set: (whole, x) => ({ ...whole, x }) };
    expect(
      run(runState(Whole, { x: 0, y: 9 }, runNonDetAll(runStateInPart(S, Whole, lens, addEither)))),
    ).to.eql({ value: [1, 3], state: { x: 3, y: 9 } });
  });
});

describe("transaction", () => {
  const after = (last) =>
    run(execState(S, 0, runError(Fail, tryCatch(transaction(S, seq(add(1), last)), pure))));
  it("commits on return, and rolls back on an error or an exception", () => {
    expect([pure(), Fail.throw("no"), throwing("no")].map(after)).to.eql([1, 0, 0]);
  });
  it("rolls back on a discard", () => {
    expect(
      run(
        execState(
          S,
          0,
          captured(transaction(S, seq(add(1), Op.op()))).flatMap((k) => k.discard()),
        ),
      ),
    ).to.equal(0);
  });
  it("decides for each branch", () => {
    const body = addEither.flatMap((s) => (s === 2 ? Fail.throw(s) : pure()));
    expect(run(runNonDetAll(execState(S, 0, runError(Fail, transaction(S, body)))))).to.eql([1, 0]);
    expect(run(execState(S, 0, transaction(S, runNonDetAll(addEither))))).to.equal(3);
  });
});

describe("Reader and Writer over other effects", () => {
  const R = reader("R");
  const Log = writer("Log");
  it("serves a Reader from State", () => {
    const body = seq(
      add(1),
      both(
        R.local((r) => r * 10, R.ask()),
        seq(addEither, R.ask()),
      ),
    );
    expect(run(runNonDetAll(evalState(S, 0, runReaderFrom(R, S.get(), body))))).to.eql([
      [10, 2],
      [10, 3],
    ]);
  });
  it("serves a Reader from a Reader of another type", () => {
    const Text = reader("Text");
    expect(
      run(
        runReader(
          Text,
          "abc",
          runReaderFrom(
            R,
            Text.asks((text) => text.length),
            R.ask(),
          ),
        ),
      ),
    ).to.equal(3);
  });
  it("folds a Writer into State as it goes", () => {
    const body = both(Log.listen(Log.censor((w) => w + w, Log.tell("a"))), S.get());
    expect(
      run(
        evalState(
          S,
          ">",
          runWriterInState(Log, S, (s, w) => s + w, body),
        ),
      ),
    ).to.eql([{ value: undefined, output: ["aa"] }, ">aa"]);
  });
  it("lets the body of pass edit what it told, in each branch", () => {
    const body = seq(Log.tell(0), NonDet.choose([1, 2])).flatMap((n) =>
      Log.tell(n).map(() => ({ value: n, edit: (items) => items.reverse() })),
    );
    expect(run(runNonDetAll(runWriter(Log, pass(Log, body))))).to.eql([
      { value: 1, output: [1, 0] },
      { value: 2, output: [2, 0] },
    ]);
  });
  it("loses no item if the body of pass or its edit fails", () => {
    for (const last of [throwing("no"), Fail.throw("no"), pure({ value: 1, edit: () => JSON.parse("{") })]) {
      expect(
        run(runWriter(Log, runError(Fail, tryCatch(pass(Log, seq(Log.tell("a"), last)), pure)))).output,
      ).to.eql(["a"]);
    }
  });
});
