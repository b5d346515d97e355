import { expect } from "chai";
import { ArgumentError, checkpointLoop, compactJournal, evalState, gen, IO, JournalError } from "eff-vm";
import { journalPosition, NonDet, pure, run, runIO, runNonDetAll, runWriter, state, writer } from "eff-vm";
import { input, interpret, mask, runInputAsync, runInputCallback } from "eff-vm";
import { Fresh, journal, Resources, runFresh, runResources, runStore, Store } from "eff-vm";
import { failed, life, lived, World } from "../support/journals.js";

/** Adds up the answers to 0, 1, …, `turns` - 1, and runs `also` in each turn. */
const summing = (turns, also = pure()) =>
  checkpointLoop({ n: 0, sum: 0 }, ({ n, sum }) =>
    n === turns
      ? pure({ done: true, value: sum })
      : also.flatMap(() => World.ask(n)).map((got) => ({ done: false, state: { n: n + 1, sum: sum + got } })),
  );

const Rows = input("Rows");
const withRef = (use) => runStore(Store.ref(0).flatMap(use));

const outline = (entries) => entries.map(({ position, kind }) => `${position} ${kind}`);

describe("checkpointLoop", () => {
  it("records its start and each later state", () => {
    const { value, entries } = lived(summing(2));
    expect(value).to.equal(2);
    expect(outline(entries)).to.eql(["0 loop", "1 operation", "2 checkpoint", "3 operation", "4 checkpoint"]);
  });

  it("skips the turns that compaction has dropped, and positions go on", () => {
    let turns = 0;
    const counted = pure().map(() => turns++);
    const body = (n) =>
      World.ask(7).flatMap(() =>
        summing(n, counted).flatMap((sum) => journalPosition().map((at) => [sum, at])),
      );
    const past = compactJournal(lived(body(10_000)).entries);
    expect(outline(past)).to.eql(["0 operation", "1 loop", "20001 checkpoint"]);
    turns = 0;
    const { value, performed } = lived(body(10_001), { past });
    expect([value, performed, turns]).to.eql([[10_001 * 10_000, 20_004], [10_000], 1]);
  });

  it("nests, and the outer checkpoint drops the inner loop", () => {
    const { entries } = lived(summing(2, summing(3)));
    expect(outline(compactJournal(entries))).to.eql(["0 loop", "18 checkpoint"]);
    expect(outline(compactJournal(entries.slice(0, 16)))).to.eql([
      ...["0 loop", "9 checkpoint", "10 loop", "14 checkpoint", "15 operation"],
    ]);
  });

  it("gives each turn a copy of the state, so the initial one is never changed", () => {
    const body = checkpointLoop([], (list) =>
      pure(list.push(1) < 3 ? { done: false, state: list } : { done: true, value: list }),
    );
    expect([lived(body).value, lived(body).value]).to.eql([
      [1, 1, 1],
      [1, 1, 1],
    ]);
  });

  it("notices another initial state, or another state at a checkpoint", () => {
    const past = lived(summing(2)).entries;
    expect(failed(checkpointLoop({ n: 0, sum: 5 }, pure), { past }).message).to.include(
      "state.sum was 0, and is 5",
    );
    const edited = past.map((entry, i) => (i === 2 ? { ...entry, state: { n: 9, sum: 0 } } : entry));
    expect(failed(summing(2), { past: edited }).message).to.include("state.n was 9, and is 1");
  });

  it("refuses a checkpoint that would lose what a handler inside the journal keeps", () => {
    const [Count, Log] = [state("Count"), writer("Log")];
    const increment = Count.modify((n) => n + 1);
    for (const [body, words] of [
      [evalState(Count, 0, summing(2, increment)), "what the handler of Count keeps"],
      [runWriter(Log, summing(2, Log.tell("x"))), "what the handler of Log keeps"],
      [
        runWriter(
          Log,
          Log.tell("x").flatMap(() => summing(2, Log.tell("x"))),
        ),
        "what the handler of Log keeps",
      ],
      [withRef((ref) => summing(2, Store.set(ref, 1))), "what the handler of Store keeps"],
      [runResources(summing(2, Resources.defer(pure()))), "what the handler of Resources keeps"],
      [runFresh(summing(2, Fresh.token())), "what the handler of Fresh keeps"],
      [runFresh(interpret(Rows, summing(2, Rows.read()), { read: () => Fresh.token() })), "handler of Fresh"],
      [runInputCallback(Rows, () => ({ value: 1 }), summing(2, Rows.read())), "handler of Rows"],
      [runNonDetAll(summing(2, NonDet.choose([1, 2]))), "has captured the loop"],
    ]) {
      const { message, entries } = failed(body);
      expect(message).to.include(words);
      expect(entries.map(({ kind }) => kind)).to.eql(["loop", "operation"]);
    }
  });

  it("refuses a checkpoint that would lose its place in a stream", async () => {
    const rows = (async function* () {
      yield* [1, 2, 3];
    })();
    const failure = await runIO(life(runInputAsync(Rows, rows, summing(2, Rows.read()))).eff).catch(
      (error) => error,
    );
    expect(failure).to.be.instanceOf(JournalError);
    expect(failure.message).to.include("handler of Rows");
  });

  it("puts no handler of its own in the way of a mask", () => {
    const ids = [];
    const outerToken = mask(Fresh, Fresh.token()).map(({ id }) => ids.push(id));
    run(runFresh(Fresh.token().flatMap(() => life(runFresh(summing(2, outerToken))).eff)));
    expect(ids).to.eql([1, 2]);
  });

  it("allows a Store that is only read", () =>
    expect(lived(withRef((ref) => summing(2, Store.get(ref)))).value).to.equal(2));

  it("allows Fresh and Resources that are unused, within a turn or journalled", () => {
    const using = Fresh.token().flatMap(() => Resources.defer(pure()));
    const scoped = (body) => runFresh(runResources(body));
    expect(lived(scoped(using.flatMap(() => summing(2, scoped(using))))).value).to.equal(2);
    const tokens = checkpointLoop(0, () =>
      Fresh.token().map(({ id }) => (id < 2 ? { done: false, state: id } : { done: true, value: id })),
    );
    expect(run(runFresh(journal([Fresh], [], pure, tokens)))).to.equal(2);
  });

  it("allows handlers within a turn, state that is only read, branches around it and waits", async () => {
    const Count = state("Count");
    const within = runNonDetAll(evalState(Count, 0, NonDet.choose([1, 2]).flatMap(Count.put)));
    const body = gen(function* () {
      yield* Count.put(yield* NonDet.choose([2, 3]));
      return yield* summing(
        yield* Count.get(),
        Count.get().flatMap(() => within),
      );
    });
    const { eff } = life(runNonDetAll(evalState(Count, 0, body)), {
      answer: (n) => IO.promise(async () => 2 * n),
    });
    expect(await runIO(eff, { replay: true })).to.eql([2, 6]);
  });

  it("says what is wrong with its step, its state or its place", () => {
    expect(() => checkpointLoop(0, 1)).to.throw(ArgumentError, "The step of checkpointLoop");
    expect(() => lived(checkpointLoop(0, () => 1))).to.throw("The result of checkpointLoop's step");
    for (const turn of [undefined, 1, { done: false, value: 1 }, { done: true, state: 1 }])
      expect(() => lived(checkpointLoop(0, () => pure(turn)))).to.throw(
        ArgumentError,
        "{ done: false, state }",
      );
    expect(lived(checkpointLoop(0, () => pure({ done: true }))).value).to.equal(undefined);
    const inheriting = (n) =>
      pure(Object.create(n === 0 ? { done: false, state: 1 } : { done: true, value: n }));
    expect(lived(checkpointLoop(0, inheriting)).value).to.equal(1);
    expect(failed(checkpointLoop({ f: pure }, pure)).message).to.include("state.f is a function");
    expect(() => run(summing(0))).to.throw(/inside journal\(/);
  });
});

describe("compactJournal", () => {
  it("refuses a checkpoint whose loop is not there", () => {
    const { entries } = lived(summing(1));
    for (const loop of [-1, 1, 2])
      expect(() => compactJournal([...entries.slice(0, 2), { ...entries[2], loop }])).to.throw(
        JournalError,
        "no loop starts",
      );
  });
});
