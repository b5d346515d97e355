import { expect } from "chai";
import { checkpointLoop, compactJournal, effect, forEach, handle, interpret, journal } from "eff-vm";
import { JournalError, pure, run } from "eff-vm";
import fc from "fast-check";
import { failed, lived, throughJson, World } from "../support/journals.js";

const Chat = effect("Chat", ["say"]);
const into = (entries) => (entry) => pure(entries.push(throughJson(entry)));
/** Serves `Chat.say(n)` by `n` operations of World. */
const byWorld = (body) => interpret(Chat, body, { say: (n) => forEach(Array(n).fill(), () => World.ask(0)) });
const counting = (from) => () => pure(from++);

describe("a journal inside another", () => {
  it("takes the outer one past the operations that it replays", () => {
    const inner = [];
    const asks = (n) => forEach(Array(n).fill(), () => World.ask());
    const body = (n) =>
      journal([World], [...inner], into(inner), asks(n)).flatMap((all) =>
        asks(1).map((one) => [...all, ...one]),
      );
    const first = lived(journal([World], [], into(inner), asks(2)), { answer: counting(1) });
    const second = lived(body(3), { past: first.entries, answer: counting(3) });
    expect(second.value).to.eql([1, 2, 3, 4]);
    expect(lived(body(3), { past: second.entries })).to.deep.include({ value: [1, 2, 3, 4], performed: [] });
  });

  it("reads and writes these entries of version 1", () => {
    const line =
      '{"version":1,"position":0,"kind":"operation","effect":"Chat","operation":"say","args":[2],"outcome":{"ok":true,"value":[1,2]},"outer":[[0,2]]}';
    const inner = [];
    const body = (past) => byWorld(journal([Chat], past, into(inner), Chat.say(2)));
    const { entries } = lived(body([]), { answer: counting(1) });
    expect(inner.map((entry) => JSON.stringify(entry))).to.eql([line]);
    expect(lived(body([JSON.parse(line)]), { past: entries }).value).to.eql([1, 2]);
    expect(run(body([JSON.parse(line)]))).to.eql([1, 2]);
  });

  it("refuses two pasts that were not recorded together, and damaged spans", () => {
    const inner = [];
    const body = (past) => byWorld(journal([Chat], past, into(inner), Chat.say(2)));
    const { entries } = lived(body([]));
    for (const past of [[], entries.slice(0, 1)])
      expect(failed(body(inner), { past }).message).to.include("went from position 0 to 2");
    for (const outer of [1, [1], [[0]], [[2, 1]], [[0, "2"]], [[0, 1.5]]])
      expect(() => compactJournal([{ ...inner[0], outer }])).to.throw(JournalError, "is damaged");
  });

  it("cannot record by way of the outer one", () =>
    expect(failed(byWorld(journal([Chat], [], World.tell, Chat.say(0)))).message).to.include(
      "it sent an operation to a journal around this one",
    ));

  it("is apart from a journal in whose handler it runs", () => {
    const inner = [];
    const answer = (n) => interpret(Chat, journal([Chat], [], into(inner), Chat.say(n)), { say: pure });
    expect(lived(World.ask(5), { answer }).value).to.equal(5);
    expect(lived(journal([World], [], pure, World.ask(6)), { answer }).value).to.equal(6);
    expect(inner.map((entry) => "outer" in entry)).to.eql([false, false]);
  });

  it("may be paused and resumed, but not into a journal that was not around it", () => {
    const Pause = effect("Pause", ["pause"]);
    const inner = byWorld(
      journal(
        [Chat],
        [],
        pure,
        Pause.pause().flatMap(() => Chat.say(1)),
      ),
    );
    const paused = handle(Pause, inner, { pause: (h) => h.control(pure) });
    expect(
      lived(
        paused.flatMap((k) => k()),
        { answer: counting(1) },
      ).value,
    ).to.eql([1]);
    expect(failed(run(paused)()).message).to.include("was not around it when it started");
  });

  it("gives the result of one whole run, however often the process dies and the inner past is compacted", () => {
    const Crash = effect("Crash", ["now"]);
    const step = (n) => (n < 0 ? World.ask(0).map((got) => [got]) : Chat.say(n));
    const program = (turns) =>
      checkpointLoop([], (seen) =>
        seen.length === turns.length
          ? pure({ done: true, value: seen.flat(2) })
          : forEach(turns[seen.length], step).map((got) => ({ done: false, state: [...seen, got] })),
      );
    const turnsOfSteps = fc.array(fc.array(fc.integer({ min: -1, max: 2 }), { maxLength: 3 }), {
      maxLength: 4,
    });
    const lives = fc.array(fc.tuple(fc.nat(5), fc.boolean()));

    fc.assert(
      fc.property(turnsOfSteps, lives, (turns, deaths) => {
        const pasts = { outer: [], middle: [], inner: [] };
        let performed = 0;
        const live = ([entriesLeft, compacts]) => {
          if (compacts) pasts.inner = compactJournal(pasts.inner);
          const keeping = (effects, name, body) =>
            journal(
              effects,
              [...pasts[name]],
              (entry) => into(pasts[name])(entry).flatMap(() => (entriesLeft-- === 0 ? Crash.now() : pure())),
              body,
            );
          const inside = byWorld(keeping([Chat], "inner", program(turns)));
          const whole = keeping(
            [World],
            "outer",
            keeping([World], "middle", inside).flatMap((all) => step(-1).map((last) => [...all, ...last])),
          );
          const served = interpret(World, whole, { ask: () => pure(performed++), tell: pure });
          return run(handle(Crash, served, { now: (h) => h.control(() => pure()) }));
        };
        deaths.forEach(live);
        const count = turns.flat().reduce((sum, n) => sum + Math.abs(n), 1);
        expect(live([Infinity, false])).to.eql([...Array(count).keys()]);
        expect(performed).to.equal(count);
      }),
      { seed: 30, numRuns: 200 },
    );
  });
});
