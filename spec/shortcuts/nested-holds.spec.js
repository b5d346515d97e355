import { expect } from "chai";
import { bracket, lazy, pure } from "eff-vm";
import { lock, runLock, runSemaphore, semaphore, simulate, yieldNow } from "eff-vm/concurrent";
import { counting } from "./counting.js";

const holding = (body) =>
  bracket(
    pure(),
    () => body,
    () => pure(),
  );

describe("nested brackets", () => {
  const [Lock, Semaphore] = [lock("Lock"), semaphore("Semaphore")];
  const nest = (n, hold) =>
    n === 0 ? pure() : yieldNow().flatMap(() => hold(lazy(() => nest(n - 1, hold))));
  const kinds = {
    brackets: () => nest(100, holding),
    "holds of a lock": () => runLock(Lock, nest(100, Lock.hold)),
    "holds of a semaphore": () => runSemaphore(Semaphore, 100, nest(100, Semaphore.hold)),
  };
  for (const [name, program] of Object.entries(kinds)) {
    it(`copy few marks at each wait, as ${name}`, () => {
      const { calls } = counting(() => simulate(program()));
      expect(calls("copyMark")).to.be.within(1, 500);
    });
  }
});
