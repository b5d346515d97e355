import { expect } from "chai";
import {
  Fresh,
  NonDet,
  ReleasedError,
  Resources,
  run,
  runFresh,
  runNonDetAll,
  runResources,
  UnhandledOperationError,
} from "eff-vm";
import { captured, journal, Op, seq, Stop, stoppable, throwing } from "../support/programs.js";

describe("Fresh", () => {
  it("gives no two branches the same token, and starts each run at 0", () => {
    const id = seq(NonDet.choose([0, 0]), Fresh.token()).map((token) => token.id);
    for (const body of [runNonDetAll(runFresh(id)), runFresh(runNonDetAll(id))])
      expect([run(body), run(body)]).to.eql([
        [0, 1],
        [0, 1],
      ]);
  });
});

describe("Resources", () => {
  let events, note;
  beforeEach(() => {
    ({ events, note } = journal());
  });
  const open = (name) => Resources.acquire(note(`+${name}`), () => note(`-${name}`));
  it("releases in reverse, even what a dropped continuation acquired", () => {
    run(runResources(seq(open("a"), captured(seq(open("b"), Op.op())), note("end"))));
    expect(events).to.eql(["+a", "+b", "end", "-b", "-a"]);
  });
  it("goes on releasing after a failure", () => {
    expect(() =>
      run(
        stoppable(
          runResources(seq(open("a"), Resources.defer(throwing(new Error("stuck"))), open("b"), Stop.stop())),
        ),
      ),
    ).to.throw("stuck");
    expect(events).to.eql(["+a", "+b", "-b", "-a"]);
  });
  it("holds what each branch inside acquires", () => {
    run(runResources(runNonDetAll(NonDet.choose([1, 2]).flatMap(open))));
    expect(events).to.eql(["+1", "+2", "-2", "-1"]);
  });
  it("refuses a branch that comes back into an ended scope", () => {
    expect(() => run(runNonDetAll(runResources(NonDet.choose([1, 2]).flatMap(open))))).to.throw(
      ReleasedError,
    );
    expect(events).to.eql(["+1", "-1"]);
  });
  it("acquires nothing if there is no scope", () => {
    expect(() => run(open("a"))).to.throw(UnhandledOperationError);
    expect(events).to.eql([]);
  });
});
