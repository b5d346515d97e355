import { expect } from "chai";
import { ArgumentError, pure } from "eff-vm";
import { sleep } from "eff-vm/concurrent";
import { childOf, exit, shutdown } from "eff-vm/process";
import { inOrder } from "../support/fibers.js";
import { BOOM } from "../support/servers.js";
import { crash, failingFirst, group, idle, logs } from "../support/supervisors.js";

const three = ({ plain }) => ({ a: plain("a"), b: plain("b"), c: plain("c") });
/** Crashes each named child, 10 ms after the last, and forgets the first start. */
const crashing =
  (...names) =>
  (supervisor, { read }) =>
    inOrder(sleep(10).map(read), ...names.map((name) => inOrder(crash(supervisor, name), sleep(10))));

describe("restForOne", () => {
  const options = { strategy: "restForOne" };
  it(
    "stops the later children last first",
    logs("-a@10 -c@10 -b@10 +a@10 +b@10 +c@10", options, three, crashing("a")),
  );
  it("leaves the earlier children alone", logs("-b@10 -c@10 +b@10 +c@10", options, three, crashing("b")));
  it(
    "does not revive a child that has finished",
    logs(
      "-a@10 -c@10 +a@10 +c@10",
      options,
      (actors) => ({ ...three(actors), b: actors.plain("b", pure()) }),
      crashing("a"),
    ),
  );
});

describe("restartDelay", () => {
  const delayed = (strategy, more) => ({ strategy, restartDelay: 100, ...more });
  it(
    "comes between the stops and the starts",
    logs("-b@10 -c@10 -a@10 +a@110 +b@110 +c@110", delayed("oneForAll"), three, crashing("b")),
  );
  it(
    "is each child's own under oneForOne",
    logs("-c@10 -a@20 +c@110 +a@120", delayed("oneForOne"), three, crashing("c", "a")),
  );
  it(
    "does not hold up a later child under oneForOne",
    logs("-a@10 -c@20 +a@110 +c@120", delayed("oneForOne"), three, crashing("a", "c")),
  );
  it(
    "begins again when an earlier child crashes under restForOne",
    logs("-c@10 -a@20 -b@20 +a@120 +b@120 +c@120", delayed("restForOne"), three, crashing("c", "a")),
  );
  it(
    "counts a crash during it, and gives up at once",
    logs("-c@10 -a@20 -b@20 end@20", delayed("oneForOne", { maxRestarts: 1 }), three, crashing("c", "a")),
  );
  it(
    "is ended by a shutdown",
    logs("-b@10 -c@20 -a@20 end@20", delayed("oneForOne"), three, (supervisor, actors) =>
      inOrder(crashing("b")(supervisor, actors), shutdown(supervisor)),
    ),
  );
  it(
    "holds up the first start of the children after one that was not ready",
    logs("+a@0 -a@0 +a@100 !a@100 +b@100", delayed("oneForOne"), ({ plain, slow }) => ({
      a: slow("a", failingFirst(1, exit(BOOM))),
      b: plain("b"),
    })),
  );
  it(
    "does not switch the limit off by being longer than the window",
    logs(
      "+a@0 -a@0 +a@100 -a@100 +a@200 -a@200 end@200",
      delayed("oneForOne", { maxRestarts: 2, within: 50 }),
      ({ plain }) => ({
        a: plain("a", exit(BOOM)),
      }),
    ),
  );
  it(
    "still lets old restarts leave the window",
    logs(
      "+a@0 -a@60 +a@160 -a@220 +a@320",
      delayed("oneForOne", { maxRestarts: 1, within: 50 }),
      ({ plain }) => ({
        a: plain("a", failingFirst(2, inOrder(sleep(60), exit(BOOM)), idle)),
      }),
    ),
  );
  it(
    "makes childOf wait only for the child that is down",
    logs("-b@10 a@20 +b@110 b@110", delayed("oneForOne"), three, (supervisor, actors) =>
      inOrder(
        crashing("b")(supervisor, actors),
        ...["a", "b"].map((name) => inOrder(childOf(supervisor, name), actors.at(name))),
      ),
    ),
  );
  it("must be a finite delay", () => {
    for (const restartDelay of [-1, Infinity, "5", NaN, null])
      expect(() => group({}, { restartDelay })).to.throw(ArgumentError, "restartDelay");
  });
});
