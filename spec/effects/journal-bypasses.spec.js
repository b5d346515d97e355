// The ways in which something could go past a journal, or into it from the side.
import { expect } from "chai";
import * as vm from "eff-vm";
import { fork, join, race, scope, simulate, sleep } from "eff-vm/concurrent";
import { failed, journalErrorOf, life, lived, World } from "../support/journals.js";

const { effect, handle, interpret, journal, JournalError, peek, pure, run, runReader, tryCatch } = vm;

describe("a fork inside a journal", () => {
  const forked = (m) => fork(m).flatMap(join);

  it("is refused if its scope is outside, and the body cannot catch that", () => {
    for (const around of [scope, (m) => m]) {
      const { eff, performed } = life(tryCatch(forked(World.ask(1)), () => pure("caught")));
      expect(() => simulate(around(eff))).to.throw(JournalError, "into a scope outside");
      expect(performed).to.eql([]);
    }
  });

  it("works in a scope inside, in the handler outside and in record", () => {
    const body = scope(forked(pure(1))).flatMap(World.ask);
    const { eff } = life(body, { answer: (n) => forked(pure(n + 1)), record: () => forked(pure()) });
    expect(simulate(eff)).to.equal(2);
  });
});

describe("h.locally in a handler outside a journal", () => {
  const User = vm.reader("User");
  const Fail = vm.error("Fail");
  const served = (m, body, record = pure) =>
    runReader(
      User,
      "admin",
      vm.runError(
        Fail,
        handle(World, journal([World], [], record, body), {
          ask: (h) => tryCatch(h.locally(m), () => pure("caught")),
          tell: () => pure(),
        }),
      ),
    );

  it("reaches the handlers outside the journal", () =>
    expect(run(served(User.ask(), vm.recover(Fail, World.ask(), pure))).value).to.equal("admin"));

  it("is refused where the sender has a handler inside the journal", () => {
    const unrecorded = () => expect.fail("it was recorded");
    for (const [m, body, name] of [
      [User.ask(), User.local(() => "guest", World.ask()), "User"],
      [Fail.throw(1), vm.recover(Fail, World.ask(), pure), "Fail"],
      [User.ask(), journal([World], [], pure, runReader(User, "guest", World.ask())), "User"],
    ])
      expect(journalErrorOf(served(m, body, name === "Fail" ? unrecorded : pure)).message).to.include(
        `sent to ${name} by h.locally`,
      );
  });
});

it("a peek cannot record, and leaves the journal as it was", () => {
  const Pause = effect("Pause", ["pause"]);
  const entries = [];
  const kept = journal(
    [World],
    [],
    (entry) => pure(entries.push(entry)),
    Pause.pause().flatMap(() => World.ask(1)),
  );
  const served = (m) => run(interpret(World, m, { ask: pure, tell: pure }));
  const k = served(handle(Pause, kept, { pause: (h) => h.control(pure) }));
  expect(() => served(peek(k, World.ask(2)))).to.throw(JournalError, "A peek cannot");
  expect([served(peek(k, vm.mask(World, World.ask(3)))), served(peek(k, vm.journalPosition()))]).to.eql([
    3, 0,
  ]);
  expect([served(k()), entries.map(({ args }) => args)]).to.eql([1, [[1]]]);
});

it("a journal reports a mistake in the handler as what it is", () => {
  const { error, entries } = failed(World.ask(1), { answer: () => 5 });
  expect(error.message).to.include("could not be performed").and.not.include("codec");
  expect([error.cause.name, entries]).to.eql(["NotAnEffError", []]);
  const unhandled = journalErrorOf(journal([World], [], pure, World.ask(1)));
  expect(unhandled.cause).to.be.instanceOf(vm.UnhandledOperationError);
});

describe("a body that is left with entries to spare", () => {
  const Stop = effect("Stop", ["stop"]);
  const past = () => lived(World.ask(1).flatMap(World.ask)).entries;
  const stopped = (stop, entries = past()) =>
    handle(
      Stop,
      life(
        World.ask(1).flatMap(() => Stop.stop()),
        { past: entries },
      ).eff,
      { stop },
    );

  it("differs from its past if it aborts to a handler outside", () => {
    const aborting = (h) => h.abort("stopped");
    expect(journalErrorOf(stopped(aborting)).message).to.include("a handler has aborted the body");
    expect(run(stopped(aborting, past().slice(0, 1)))).to.equal("stopped");
  });

  it("may be discarded or cancelled", () => {
    expect(run(stopped((h) => h.control((k) => k.discard().map(() => "stopped"))))).to.equal("stopped");
    expect(simulate(race([stopped(() => sleep(10)), sleep(1).map(() => "stopped")]))).to.equal("stopped");
  });
});

it("a body does not go on past a record that has only started to write", () => {
  const { message, performed } = failed(World.ask(1).flatMap(World.ask), {
    record: () => pure(Promise.resolve()),
  });
  expect(message).to.include("Use IO.promise");
  expect(performed).to.eql([1]);
});
