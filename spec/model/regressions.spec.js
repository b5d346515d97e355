import { expect } from "chai";
import { DepthLimitError, effect, ensure, handle, lazy, mask, pure, run } from "eff-vm";

describe("the depth limit", () => {
  const Stop = effect("Stop", ["stop"]);
  const failure = new Error("failed");
  const fail = lazy(() => {
    throw failure;
  });
  const masked = (times, m) => (times === 0 ? m : mask(Stop, masked(times - 1, m)));

  /**
   * Leaves nested `ensure`s under many limits. The stack is measured only now and then, as it grows, and these
   * finalizers make it grow, so some of the limits are met on the way out.
   */
  function expectEveryFinalizerToRun(stop, finalizerEnd) {
    let metOnTheWayOut = 0;
    for (let maxDepth = 800; maxDepth < 1000; maxDepth += 5) {
      let entered = 0;
      let left = 0;
      let hasTurned = false;
      const finalizer = lazy(() => {
        left++;
        return masked(20, finalizerEnd);
      });
      const descend = () => {
        hasTurned = entered === 880;
        if (hasTurned) return Stop.stop();
        entered++;
        return ensure(lazy(descend), finalizer);
      };
      const body = masked(100, pure(null)).flatMap(descend);
      try {
        run(handle(Stop, body, { stop }), { maxDepth });
      } catch (error) {
        if (error !== failure) expect(error).to.be.instanceOf(DepthLimitError);
      }
      if (hasTurned && maxDepth < entered) metOnTheWayOut++;
      expect(left, `under a limit of ${maxDepth}`).to.be.at.least(entered - (hasTurned ? 0 : 1));
    }
    expect(metOnTheWayOut).to.be.above(0);
  }

  it("skips no finalizer when it is met while an exception travels", () => {
    expectEveryFinalizerToRun((h) => h.control((k) => k.throw(failure)), fail);
  });

  it("skips no finalizer when it is met while an abort travels", () => {
    expectEveryFinalizerToRun((h) => h.abort(null), pure(null));
  });

  it("does not strike between a capture and its body, which would lose the continuation's finalizers", () => {
    const forever = () => Stop.stop().flatMap(forever);
    const stop = (h) => h.control((k) => k(null).map((answer) => answer));
    for (let maxDepth = 100; maxDepth < 150; maxDepth++) {
      let left = 0;
      const finalizer = lazy(() => pure(left++));
      const program = handle(Stop, ensure(forever(), finalizer), { stop });
      expect(() => run(program, { maxDepth })).to.throw(DepthLimitError);
      expect(left, `under a limit of ${maxDepth}`).to.equal(1);
    }
  });

  it("still stops a recursion that does nothing but capture", () => {
    const stop = (h) => h.control(() => forever().map((answer) => answer));
    const forever = () => handle(Stop, Stop.stop(), { stop });
    expect(() => run(forever(), { maxDepth: 1000 })).to.throw(DepthLimitError);
  });
});
