import { expect } from "chai";
import { ArgumentError, pure } from "eff-vm";
import { now, retry, simulate } from "eff-vm/concurrent";

describe("retry", () => {
  /** When each attempt started, and when it was all over. */
  function timesOf(options) {
    const starts = [];
    const attempt = now().map((time) => ({ ok: false, error: starts.push(time) }));
    const [result, end] = simulate(
      retry(options, attempt).flatMap((last) => now().map((time) => [last, time])),
    );
    expect(result).to.eql({ ok: false, error: starts.length });
    return [starts, end];
  }

  for (const [options, starts, end] of [
    [{ attempts: 1, every: 10 }, [0], 0],
    [{ attempts: 3 }, [0, 0, 0], 0],
    [{ attempts: 3, every: 10, within: 99 }, [0, 10, 20], 20],
    [{ attempts: 9, every: 10, within: 15 }, [0, 10], 15],
    [{ attempts: 4, every: 10, backoff: 2 }, [0, 10, 30, 70], 70],
    [{ attempts: 5, every: 10, backoff: 3, maxDelay: 50 }, [0, 10, 40, 90, 140], 140],
    [{ every: 10, backoff: 2, within: 50 }, [0, 10, 30], 50],
  ])
    it(`keeps to ${JSON.stringify(options)}`, () => expect(timesOf(options)).to.eql([starts, end]));

  it("keeps to its longest delay when the growth overflows", () => {
    expect(timesOf({ attempts: 2001, every: 1, backoff: 2, maxDelay: 1 })[1]).to.equal(2000);
  });

  it("stops at a success, and counts afresh in each run", () => {
    const attempt = now().map((time) => ({ ok: time >= 30, value: time }));
    const retrying = retry({ attempts: 4, every: 10, backoff: 2 }, attempt);
    expect([simulate(retrying), simulate(retrying)]).to.eql(Array(2).fill({ ok: true, value: 30 }));
  });

  for (const [options, culprit] of [
    [{ every: 1 }, "within"],
    [{ attempts: 2, within: "1" }, "within"],
    [{ attempts: 0 }, "attempts"],
    [{ attempts: 1.5 }, "attempts"],
    [{ attempts: Infinity }, "every"],
    [{ attempts: 2, every: -1 }, "every"],
    [{ attempts: 2, backoff: 2 }, "every"],
    [{ attempts: 2, every: 1, backoff: 0.5 }, "backoff"],
    [{ attempts: 2, every: 1, backoff: "2" }, "backoff"],
    [{ attempts: 2, every: 1, maxDelay: 0 }, "maxDelay"],
  ])
    it(`refuses the ${culprit} of ${JSON.stringify(options)}`, () => {
      expect(() => retry(options, pure())).to.throw(ArgumentError, `The ${culprit} of retry`);
    });
});
