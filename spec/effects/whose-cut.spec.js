import { expect } from "chai";
import {
  ArgumentError,
  Cut,
  ensure,
  handle,
  lazy,
  forEach,
  intercept,
  NonDet,
  once,
  pure,
  run,
  runCut,
  runNonDetAll,
  runNonDetFair,
  runNonDetFirst,
} from "eff-vm";
import { inOrder } from "../support/fibers.js";
import { Amb, bothWays, journal } from "../support/programs.js";

describe("a cut under another handler that resumes many times", () => {
  const cutIfHeads = Amb.flip().flatMap((heads) => (heads ? Cut.cut() : pure()));
  const search = NonDet.choose([1, 2]).flatMap((n) => (n === 1 ? inOrder(cutIfHeads, pure(1)) : pure(2)));

  it("prunes only in the branch that made it", () => {
    expect(run(bothWays(runNonDetAll(runCut(search))))).to.eql([[1], [1, 2]]);
    expect(run(bothWays(runNonDetFair(runCut(search))))).to.eql([[1], [1, 2]]);
    expect(run(bothWays(runNonDetAll(intercept(NonDet, runCut(runCut(search)), {}))))).to.eql([[1], [1, 2]]);
    const second = runCut(search).flatMap((n) => inOrder(NonDet.guard(n === 2), pure(n)));
    expect(run(bothWays(runNonDetFirst(second)))).to.eql([{ ok: false }, { ok: true, value: 2 }]);
  });

  it("does not reach back to a branch that parted after runCut had given a result", () => {
    const cutsAtTwo = runCut(
      NonDet.choose([1, 2, 3]).flatMap((n) => (n === 2 ? Cut.cut() : pure()).map(() => n)),
    );
    const body = cutsAtTwo.flatMap((n) => (n === 1 ? Amb.flip() : pure()).map(() => n));
    expect(run(bothWays(runNonDetAll(body)))).to.eql([
      [1, 2],
      [1, 2],
    ]);
  });

  it("lets once find its first result in each branch", () => {
    const body = NonDet.choose([1, 2]).flatMap((n) =>
      (n === 1 ? Amb.flip().flatMap(NonDet.guard) : pure()).map(() => n),
    );
    expect(run(bothWays(runNonDetAll(once(body))))).to.eql([[1], [2]]);
  });

  it("takes no stack in a loop", () => {
    const loop = forEach(Array(5000), () => once(NonDet.choose([0])));
    expect(run(runNonDetAll(loop), { maxDepth: 100 })).to.have.lengthOf(1);
  });
});

describe("the choices of runCut and once", () => {
  const digit = NonDet.choose([1, 2, 3]);

  it("reach a handler with their items and nothing else", () => {
    const seen = [];
    const choose = (_h, ...args) => (seen.push(args), NonDet.choose(...args));
    run(runNonDetAll(intercept(NonDet, once(runCut(digit)), { choose })));
    expect(seen).to.eql([[[1, 2, 3]]]);
  });

  it("prune no later choice that an interceptor makes with the same array", () => {
    let kept;
    const watched = intercept(NonDet, once(digit), { choose: (_h, items) => NonDet.choose((kept = items)) });
    const again = lazy(() => NonDet.choose(kept)).flatMap((n) => once(digit).map(() => n));
    expect(run(runNonDetAll(inOrder(watched, again)))).to.eql([1, 2, 3]);
  });

  it("keep the results that came before a cut, when a later choice follows it", () => {
    const upToTwo = runCut(digit.flatMap((n) => (n === 2 ? Cut.cut() : pure()).map(() => n)));
    expect(run(runNonDetAll(upToTwo.flatMap((n) => once(digit).map(() => n))))).to.eql([1, 2]);
  });

  it("run a finalizer inside once only for a branch that entered it", () => {
    const { events, note } = journal();
    const second = digit.flatMap((n) => NonDet.guard(n === 2));
    run(runNonDetAll(forEach(["a", "b"], (name) => once(ensure(second, note(name))))));
    expect(events).to.eql(["a", "a", "b", "b"]);
  });

  it("run a finalizer around once for each pruned alternative that the search has not let go of", () => {
    const timesLeft = (body) => {
      const { events, note } = journal();
      run(runNonDetAll(ensure(body, note("left"))));
      return events.length;
    };
    expect(timesLeft(once(digit))).to.equal(3);
    expect(timesLeft(inOrder(once(digit), NonDet.choose([0])))).to.equal(3);
    expect(timesLeft(inOrder(once(digit), once(digit)))).to.equal(3);
  });
});

describe("Cut.support", () => {
  it("tells a handler whether a choice has been pruned, and says nothing of a plain choice", () => {
    const cuts = Cut.support();
    const seen = [];
    const choose = (h, items) =>
      h.control((k) =>
        cuts.note(items).flatMap((isPruned) =>
          k(items[0])
            .flatMap(() => isPruned ?? pure("plain"))
            .map((answer) => seen.unshift(answer)),
        ),
      );
    const coin = NonDet.choose([0, 1]);
    expect(cuts.isNeeded()).to.equal(false);
    run(
      cuts.keep(
        handle(NonDet, inOrder(coin, runCut(coin), runCut(once(coin))), { choose, empty: (h) => h.abort() }),
      ),
    );
    expect([cuts.isNeeded(), seen]).to.eql([true, ["plain", false, true]]);
  });

  it("refuses what is no array or no computation", () => {
    expect(() => Cut.support().note()).to.throw(ArgumentError, "the array that choose was given");
    expect(() => Cut.support().keep(() => pure())).to.throw("The argument of keep");
  });
});
