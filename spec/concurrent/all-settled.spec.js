import { expect } from "chai";
import { ArgumentError, ensure, error, mask, pure, recover, runError } from "eff-vm";
import { all, allSettled, CancelledError, endFiber, now, simulate, sleep, timeout } from "eff-vm/concurrent";
import {
  after,
  everyResult,
  inOrder,
  logged,
  raise,
  Stop,
  stoppable,
  untilCancelled,
} from "../support/fibers.js";

describe("allSettled", () => {
  const [boom, Parse, Net] = [new Error("boom"), error("Parse"), error("Net")];
  const ok = (value) => ({ ok: true, value });
  const failed = (error, effect) => (effect ? { ok: false, error, effect } : { ok: false, error });

  it("gives each outcome in order, and lets no exception cancel the rest", () => {
    const bodies = [after(9, "a"), raise(boom), ensure(pure(), raise(undefined)), after(1, "b")];
    expect(simulate(allSettled(bodies))).to.eql([ok("a"), failed(boom), failed(undefined), ok("b")]);
    expect(simulate(allSettled([]))).to.eql([]);
  });

  it("gives the errors of Error effects, from any depth and under any of their handlers", () => {
    const nested = all([sleep(99), ensure(Net.throw(2), sleep(1))]);
    const settled = allSettled([Parse.throw(1), nested, mask(Net, Net.throw(3)), after(9, "a")]);
    const caught = Parse.catch(settled, () => pure("caught"));
    expect(simulate(runError(Net, recover(Net, recover(Parse, caught, pure), pure)))).to.eql(
      ok([failed(1, "Parse"), failed(2, "Net"), failed(3, "Net"), ok("a")]),
    );
  });

  it("leaves alone an error that a body catches, and keeps a recorded site", () => {
    const Traced = error("Traced", { recordSites: true });
    const { value } = simulate(
      runError(Traced, allSettled([Traced.catch(Traced.throw(1), pure), Traced.throw(2)])),
    );
    expect(value[0]).to.eql(ok(1));
    expect(value[1].site).to.be.a("string");
  });

  it("gives a CancelledError for a body that ends itself", () => {
    const [first, second] = simulate(allSettled([endFiber(), after(1, "a")], { limit: 1 }));
    expect(first.error).to.be.instanceOf(CancelledError);
    expect(second).to.eql(ok("a"));
  });

  it("keeps to its limit, and a failure frees a place", () => {
    const bodies = [
      inOrder(sleep(5), raise(boom)),
      inOrder(sleep(7), Net.throw(1)),
      after(9).flatMap(now),
      now(),
    ];
    const { value } = simulate(runError(Net, allSettled(bodies, { limit: 2 })));
    expect(value).to.eql([failed(boom), failed(1, "Net"), ok(14), ok(7)]);
  });

  it("is cancelled from outside, and then starts no more", () => {
    const program = logged((note) =>
      timeout(5, allSettled([raise(boom), untilCancelled(note("left")), note("started")], { limit: 1 })),
    );
    expect(simulate(program)).to.eql(["left", failed("timeout")]);
  });

  it("does not hide a failure of the clean-up after a cancellation", () => {
    const cancelled = (finalizer) => timeout(5, allSettled([untilCancelled(finalizer), sleep(9)]));
    expect(() => simulate(cancelled(raise(boom)))).to.throw(boom);
    expect(simulate(runError(Net, cancelled(Net.throw(1))))).to.eql(failed(1));
  });

  it("is left by an abort that is no error", () => {
    const program = logged((note) =>
      stoppable(allSettled([untilCancelled(note("left")), Stop.stop(failed(1))])),
    );
    expect(simulate(program)).to.eql(["left", failed(1)]);
  });

  it("gives the same in every interleaving", () => {
    const settled = allSettled([Net.throw(1), raise(2), after(0, 3), inOrder(sleep(0), Net.throw(4))], {
      limit: 3,
    });
    const shown = runError(Net, settled).map(({ value }) => value.map((each) => each.value ?? -each.error));
    expect(everyResult(shown)).to.eql(["-1,-2,3,-4"]);
  });

  it("checks its arguments", () => {
    expect(() => allSettled(pure())).to.throw(ArgumentError, "allSettled");
    expect(() => allSettled([], { limit: 0 })).to.throw(ArgumentError, "The limit of allSettled");
  });
});
