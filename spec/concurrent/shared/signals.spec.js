import { expect } from "chai";
import { ArgumentError, lazy, pure } from "eff-vm";
import { all, events, gate, join, now, runEvents, runGate, scope, simulate } from "eff-vm/concurrent";
import { act, after, alwaysGives, interruptions, inTurn } from "./support.js";

const [G, E] = [gate("G"), events("E")];
const publish = (...xs) => inTurn(...xs.map((x) => E.publish(x)));
const upTo = (last, subscription, seen = []) =>
  subscription.consumeWhile((x) => act(() => seen.push(x) > 0 && x !== last)).map(() => seen);

describe("a gate", () => {
  it("is shut until it is opened, and then stays open", () => {
    alwaysGives(runGate(G, all([G.isOpen(), after(1, inTurn(G.open(), G.open(), G.wait(), G.isOpen()))])), [
      false,
      true,
    ]);
  });

  for (const [how, interrupt] of Object.entries(interruptions)) {
    it(`lets the others through when one leaves by ${how}`, () => {
      const pass = inTurn(G.wait(), now());
      const fibers = all([interrupt(G.wait(), () => {}), after(1, G.open()), pass, after(1, pass)]);
      alwaysGives(
        runGate(G, fibers).map((results) => results.slice(2)),
        [1, 1],
      );
    });
  }
});

describe("events", () => {
  it("reach each subscriber from its subscription on, with no gap after the fork", () => {
    const subscriber = E.forkSubscriber((subscription) => upTo(3, subscription));
    const program = inTurn(publish(0), subscriber).flatMap((first) =>
      inTurn(publish(1), subscriber).flatMap((second) =>
        inTurn(publish(2, 3, 4), all([join(first), join(second)])),
      ),
    );
    alwaysGives(runEvents(E, scope(program)), [
      [1, 2, 3],
      [2, 3],
    ]);
  });

  for (const [how, interrupt] of Object.entries(interruptions)) {
    it(`are not lost to ${how}`, () => {
      const program = E.subscribe().flatMap((subscription) => {
        const seen = [];
        const first = interrupt(subscription.next(), (x) => seen.push(x));
        return all([inTurn(first, upTo(2, subscription, seen)), after(1, publish(1, 2))]).map(() => seen);
      });
      alwaysGives(runEvents(E, program), [1, 2]);
    });
  }

  const using = (f) =>
    simulate(
      runEvents(
        E,
        E.subscribe().flatMap((s) =>
          inTurn(
            publish(1, 2, 3),
            lazy(() => f(s)),
          ),
        ),
      ),
    );

  it("are skipped by find up to the match", () => {
    expect(using((s) => s.find((x) => x > 1).flatMap((x) => s.next().map((y) => [x, y])))).to.deep.equal([
      2, 3,
    ]);
  });

  it("refuse bad arguments", () => {
    expect(() => using((s) => s.find(1))).to.throw(ArgumentError, "find");
    expect(() => using((s) => s.consumeWhile(1))).to.throw(ArgumentError, "consumeWhile");
    expect(() => using((s) => s.consumeWhile(() => pure()))).to.throw(ArgumentError, "true or false");
    expect(() => E.forkSubscriber(pure())).to.throw(ArgumentError, "forkSubscriber");
  });
});
